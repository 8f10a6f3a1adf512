import { addDialog } from '../../services/contributions.ts';
import { PendingFileDialog } from './FileDialog.tsx';

addDialog(PendingFileDialog);
