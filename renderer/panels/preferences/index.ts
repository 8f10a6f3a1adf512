import { action, addActions } from '../../services/actions.ts';
import { addPanel } from '../../services/contributions.ts';
import { showPanel } from '../../services/dock.ts';
import { PreferencesPanel } from './PreferencesPanel.tsx';

addPanel({
  id: 'preferences',
  title: 'Preferences',
  Content: PreferencesPanel,
  beside: 'viewport',
  side: 'within',
  onDemand: true,
});
addActions('Edit/tools', [action('edit.preferences', 'Preferences…', () => showPanel('preferences'), 'Mod+,')]);
