import { addPanel } from '../../services/contributions.ts';
import { TakesPanel } from './TakesPanel.tsx';

addPanel({ id: 'takes', title: 'Takes', Content: TakesPanel, beside: 'studio', side: 'within' });
