import { action, addActions } from '../../services/actions.ts';
import { addDialog } from '../../services/contributions.ts';
import { ExportDialog } from './ExportDialog.tsx';
import { showExportDialog } from './exportForm.ts';

addDialog(ExportDialog);
addActions('File/interchange', [action('file.export', 'Export…', showExportDialog, 'Mod+E')]);
