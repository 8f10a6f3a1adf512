import { addPanel } from '../../services/contributions.ts';
import { DeviceManager } from './DeviceManager.tsx';

addPanel({ id: 'devices', title: 'Device Manager', Content: DeviceManager, side: 'left', width: 340 });
