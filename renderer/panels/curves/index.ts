import { addPanel } from '../../services/contributions.ts';
import { CurvesPanel } from './CurvesPanel.tsx';

addPanel({ id: 'curves', title: 'Curves', Content: CurvesPanel, beside: 'studio', side: 'within' });
