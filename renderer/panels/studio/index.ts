import { addPanel } from '../../services/contributions.ts';
import { StudioPanel } from './StudioPanel.tsx';

addPanel({ id: 'studio', title: 'Studio', Content: StudioPanel, beside: 'viewport', side: 'below', height: 300 });
