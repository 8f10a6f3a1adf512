import { addPanel } from '../../services/contributions.ts';
import { Properties } from './Properties.tsx';

addPanel({ id: 'properties', title: 'Properties', Content: Properties, beside: 'viewport', side: 'right', width: 290 });
