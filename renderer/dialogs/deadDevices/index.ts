import { addDialog } from '../../services/contributions.ts';
import { DeadDevicesDialog } from './DeadDevicesDialog.tsx';

addDialog(DeadDevicesDialog);
