import { addPanel } from '../../services/contributions.ts';
import { GraphPanel } from './GraphPanel.tsx';

addPanel({ id: 'graph', title: 'Node Graph', Content: GraphPanel, beside: 'studio', side: 'within' });
