import { action, addActions } from '../../services/actions.ts';
import { addDialog } from '../../services/contributions.ts';
import { BackupsDialog } from './BackupsDialog.tsx';
import { showBackups } from './state.ts';

addDialog(BackupsDialog);
addActions('File/project', [action('file.restore', 'Restore a Backup…', showBackups)]);
