import { action, addActions } from '../../services/actions.ts';
import { addDialog } from '../../services/contributions.ts';
import { ShortcutsDialog } from './ShortcutsDialog.tsx';
import { useShortcutsDialog } from './state.ts';

addDialog(ShortcutsDialog);
addActions('Edit/tools', [
  action('edit.shortcuts', 'Keyboard Shortcuts…', () => useShortcutsDialog.setState({ open: true })),
]);
