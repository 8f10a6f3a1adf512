import { UserError } from '../../../core/base/errors.ts';
import type { PropertySpec, PropertyValue } from '../../../core/syntax/properties.ts';
import { AXIS_OPTIONS } from '../kit/axes.ts';

export const DEFAULT_PORT = 9000;

/** The camera's right and up in a phone's own axes: X to the right of the screen and Y to its top. */
export const HOLDS: Record<string, readonly number[]> = {
  Portrait: [1, 0, 0, 0, 1, 0],
  'Top to the left': [0, -1, 0, 1, 0, 0],
  'Top to the right': [0, 1, 0, -1, 0, 0],
};

export const OPTIONS: readonly PropertySpec[] = [
  {
    name: 'Hold',
    label: 'Phone is held',
    default: 'Portrait',
    choices: Object.keys(HOLDS),
    help: 'For ZIG SIM, Sensors2OSC and GyrOSC. The camera looks out of the phone’s back.',
  },
  {
    name: 'PositionAddress',
    label: 'Position address',
    default: '',
    help: 'For any other sender: an address with three numbers, which become XYZ of the device OSC Pose.',
  },
  { name: 'RotationAddress', label: 'Rotation address', default: '', help: 'Becomes HPB of the device OSC Pose.' },
  {
    name: 'RotationOrder',
    label: 'Rotation arguments',
    default: 'XYZW',
    choices: ['XYZW', 'WXYZ', 'HPB', 'HBP', 'PHB', 'PBH', 'BHP', 'BPH'],
    help: 'At the rotation address: a quaternion, or heading, pitch and bank in degrees.',
  },
  ...AXIS_OPTIONS,
];

export function checkOption(name: string, value: PropertyValue): void {
  if (name.endsWith('Address') && !/^(\/|$)/.test(String(value).trim())) {
    throw new UserError(`${name} must start with a slash, as in /camera/position, or be empty.`);
  }
}
