/** The settings for axes and scale that every source and output of poses has. */
import { hpbFromQuat, newQuat, quatFromHpb } from '../../../core/math/rotation.ts';
import type { PropertySpec, PropertyValue } from '../../../core/syntax/properties.ts';

const AS_IS = '+X +Y +Z';
const ORDERS = ['XYZ', 'XZY', 'YXZ', 'YZX', 'ZXY', 'ZYX'];
const SIGNS = ['+++', '++-', '+-+', '+--', '-++', '-+-', '--+', '---'];

export const AXIS_OPTIONS: readonly PropertySpec[] = [
  {
    name: 'Axes',
    label: 'Axes',
    default: AS_IS,
    choices: ORDERS.flatMap((order) =>
      SIGNS.map((signs) => [...order].map((axis, index) => signs[index] + axis).join(' ')),
    ),
    help: 'Which of the stage’s axes becomes right, up and forward. Rotations follow.',
  },
  { name: 'Scale', label: 'Scale', default: 1, min: 1e-6, max: 1e6, help: 'Multiplies positions.' },
  ...['Heading', 'Pitch', 'Bank'].map((angle) => ({
    name: `Invert${angle}`,
    label: `Invert ${angle.toLowerCase()}`,
    default: false,
  })),
];

/** Changes the position at `values[xyz]` and the angles at `values[hpb]` in place. Pass -1 for one that is absent. */
export type PoseMapper = (values: Float64Array | number[], xyz: number, hpb: number) => void;

export function poseMapper(options: Readonly<Record<string, PropertyValue | undefined>>): PoseMapper {
  const chosen = String(options.Axes);
  const axes = (AXIS_OPTIONS[0].choices?.includes(chosen) ? chosen : AS_IS).split(' ');
  const from = axes.map((axis) => 'XYZ'.indexOf(axis[1]));
  const signs = axes.map((axis) => (axis[0] === '-' ? -1 : 1));
  const turned = axes.join(' ') !== AS_IS;
  // A mirror reverses the sense of every rotation.
  const sense = signs[0] * signs[1] * signs[2] * ((from[0] + 1) % 3 === from[1] ? 1 : -1);
  const scale = Number(options.Scale ?? 1);
  const inverted = [options.InvertHeading, options.InvertPitch, options.InvertBank];
  const old = newQuat();
  const turn = newQuat();
  return (values, xyz, hpb) => {
    if (xyz >= 0) {
      for (let axis = 0; axis < 3; axis++) old[axis] = values[xyz + axis];
      for (let axis = 0; axis < 3; axis++) values[xyz + axis] = signs[axis] * old[from[axis]] * scale + 0;
    }
    if (hpb < 0) return;
    if (turned) {
      turn[3] = quatFromHpb(old, values, hpb)[3];
      for (let axis = 0; axis < 3; axis++) turn[axis] = sense * signs[axis] * old[from[axis]];
      hpbFromQuat(values, hpb, turn);
    }
    for (let angle = 0; angle < 3; angle++) if (inverted[angle]) values[hpb + angle] = 0 - values[hpb + angle];
  };
}
