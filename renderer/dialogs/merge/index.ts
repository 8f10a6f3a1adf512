import { action, addActions } from '../../services/actions.ts';
import { addDialog } from '../../services/contributions.ts';
import { mergeProject } from './merge.ts';
import { MergeDialog } from './MergeDialog.tsx';

addDialog(MergeDialog);
addActions('File/project', [action('file.merge', 'Merge Project…', mergeProject)], 'file.saveAs');
