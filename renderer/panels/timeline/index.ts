import { addPanel } from '../../services/contributions.ts';
import { Timeline } from './Timeline.tsx';

addPanel({ id: 'timeline', title: 'Timeline', Content: Timeline, side: 'below', height: 104 });
