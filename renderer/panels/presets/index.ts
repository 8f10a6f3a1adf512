import { addPanel } from '../../services/contributions.ts';
import { PresetsPanel } from './PresetsPanel.tsx';

addPanel({ id: 'presets', title: 'Presets', Content: PresetsPanel, beside: 'studio', side: 'within' });
