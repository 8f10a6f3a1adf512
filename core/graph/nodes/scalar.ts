import { DEGREES } from '../../math/scalar.ts';
import { curveAt, parseCurve } from '../curve.ts';
import { OP, type InputSpec, type NodeType, type Opcode, type Step } from '../nodeType.ts';
import { scalar } from './sockets.ts';

/** A node with no opcode writes its own step, so that the engine can inline the arithmetic. */
function node(
  type: string,
  help: string,
  inputs: InputSpec[],
  step: Opcode | ((out: number, ...inputs: number[]) => Step),
): NodeType {
  const label = type.replace(/(?<=[a-z])(?=[A-Z])/g, ' ');
  return {
    type,
    label,
    category: 'Scalar',
    help,
    inputs,
    outputs: [scalar('Result')],
    build: (at) => (typeof step === 'number' ? step : step(at.outputs[0], ...at.inputs)),
  };
}

const value = [scalar('Value')];
const pair = (usual: number): InputSpec[] => [scalar('A'), scalar('B', usual)];

const curve: NodeType = {
  type: 'Curve',
  label: 'Curve',
  category: 'Scalar',
  help: 'Maps a value through a smooth curve that never overshoots its points, and is level beyond its ends.',
  inputs: value,
  outputs: [scalar('Result')],
  options: [{ name: 'Points', kind: 'curve', default: '0 0, 0.5 0.25, 1 1' }],
  checkOption: (_, text) => void parseCurve(text),
  build({ inputs: [x], outputs: [out], option }) {
    const points = parseCurve(option('Points'));
    return (v) => void (v[out] = curveAt(points, v[x]));
  },
};

export const scalarNodes: NodeType[] = [
  node('Constant', 'A number that you type.', value, OP.copy),
  node('Add', 'A + B.', pair(0), OP.add),
  node('Subtract', 'A − B.', pair(0), OP.subtract),
  node('Multiply', 'A × B.', pair(1), OP.multiply),
  node('Divide', 'A ÷ B.', pair(1), OP.divide),
  node(
    'Modulo',
    'What is left of A after whole Bs, with the sign of B.',
    pair(1),
    (o, a, b) => (v) => void (v[o] = v[a] - v[b] * Math.floor(v[a] / v[b])),
  ),
  node(
    'Pow',
    'Base to the power of Exponent.',
    [scalar('Base', 2), scalar('Exponent', 1)],
    (o, a, b) => (v) => void (v[o] = v[a] ** v[b]),
  ),
  node('SquareRoot', 'The square root.', value, (o, a) => (v) => void (v[o] = Math.sqrt(v[a]))),
  node(
    'Log',
    'The power that Base must be raised to, to give Value.',
    [scalar('Value', 1), scalar('Base', 2)],
    (o, a, b) => (v) => void (v[o] = Math.log(v[a]) / Math.log(v[b])),
  ),
  node('Abs', 'The value without its sign.', value, (o, a) => (v) => void (v[o] = Math.abs(v[a]))),
  node('Sign', '−1, 0 or 1.', value, (o, a) => (v) => void (v[o] = Math.sign(v[a]))),
  node(
    'Round',
    'The nearest multiple of Step.',
    [...value, scalar('Step', 1)],
    (o, a, b) => (v) => void (v[o] = Math.round(v[a] / v[b]) * v[b]),
  ),
  node('Min', 'The smaller of A and B.', pair(0), (o, a, b) => (v) => void (v[o] = Math.min(v[a], v[b]))),
  node('Max', 'The larger of A and B.', pair(0), (o, a, b) => (v) => void (v[o] = Math.max(v[a], v[b]))),
  node('Clamp', 'Keeps a value between Min and Max.', [...value, scalar('Min'), scalar('Max', 1)], OP.clamp),
  node('Sin', 'The sine of an angle in degrees.', [scalar('Angle')], OP.sin),
  node('Cos', 'The cosine of an angle in degrees.', [scalar('Angle')], OP.cos),
  node(
    'ArcTan',
    'The angle of the point X, Y in degrees.',
    [scalar('Y'), scalar('X', 1)],
    (o, y, x) => (v) => void (v[o] = Math.atan2(v[y], v[x]) * DEGREES),
  ),
  node('Mix', 'A at Amount 0 and B at Amount 1.', [...pair(1), scalar('Amount', 0.5)], OP.mix),
  node(
    'Remap',
    'Maps one range onto another. Values beyond the first go beyond the second.',
    [...value, scalar('From min'), scalar('From max', 1), scalar('To min'), scalar('To max', 1)],
    (o, x, a, b, c, d) => (v) => void (v[o] = v[c] + ((v[x] - v[a]) / (v[b] - v[a])) * (v[d] - v[c])),
  ),
  node(
    'DeadZone',
    'Zero within Width of zero. The rest is stretched, so that Full stays Full.',
    [...value, scalar('Width', 0.1), scalar('Full', 1)],
    (o, x, width, full) => (v) =>
      void (v[o] = (Math.sign(v[x]) * Math.max(0, Math.abs(v[x]) - v[width]) * v[full]) / (v[full] - v[width]) + 0),
  ),
  curve,
];
