import { addPanel } from '../../services/contributions.ts';
import { Viewport } from './Viewport.tsx';

addPanel({ id: 'viewport', title: 'Viewport', Content: Viewport, kept: true });
