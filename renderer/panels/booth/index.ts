import { addPanel } from '../../services/contributions.ts';
import { BoothPanel } from './BoothPanel.tsx';

addPanel({ id: 'booth', title: 'Control Booth', Content: BoothPanel, beside: 'studio', side: 'within' });
