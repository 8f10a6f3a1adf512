import { addPanel } from '../../services/contributions.ts';
import { ConsolePanel } from './ConsolePanel.tsx';

addPanel({ id: 'console', title: 'Console', Content: ConsolePanel, beside: 'studio', side: 'within' });
