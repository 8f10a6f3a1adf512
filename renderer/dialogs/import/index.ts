import { action, addActions } from '../../services/actions.ts';
import { addDialog } from '../../services/contributions.ts';
import { importFile } from '../../services/importing.ts';
import { ImportDialogs } from './ImportDialogs.tsx';

addDialog(ImportDialogs);
addActions('File/interchange', [action('file.import', 'Import…', importFile, 'Mod+I')]);
