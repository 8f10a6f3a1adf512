import { addDialog } from '../../services/contributions.ts';
import { DeleteDialog } from './DeleteDialog.tsx';

addDialog(DeleteDialog);
