import { action, addActions } from '../../services/actions.ts';
import { addPanel } from '../../services/contributions.ts';
import { keepThat } from './keep.ts';
import { RehearsalPanel } from './RehearsalPanel.tsx';

addPanel({ id: 'rehearsal', title: 'Keep and Punch', Content: RehearsalPanel, beside: 'studio', side: 'within' });
addActions('Transport/run', [action('transport.keep', 'Keep That', keepThat, 'Shift+X')], 'transport.live');
