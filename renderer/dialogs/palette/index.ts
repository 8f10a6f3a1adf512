import { action, addActions } from '../../services/actions.ts';
import { addDialog } from '../../services/contributions.ts';
import { Palette } from './Palette.tsx';
import { usePalette } from './state.ts';

addDialog(Palette);
addActions('Edit/tools', [
  action('edit.palette', 'Command Palette…', () => usePalette.setState({ open: true }), 'Mod+K'),
]);
