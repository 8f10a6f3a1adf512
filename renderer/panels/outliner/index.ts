import { addPanel } from '../../services/contributions.ts';
import { Outliner } from './Outliner.tsx';

addPanel({ id: 'outliner', title: 'Outliner', Content: Outliner, beside: 'devices', side: 'within' });
