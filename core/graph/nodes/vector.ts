import { columnLength, cross } from '../../math/transform.ts';
import type { Socket } from '../graph.ts';
import { OP, type InputSpec, type NodeType, type Opcode, type Step } from '../nodeType.ts';
import { scalar, vector } from './sockets.ts';

function node(
  type: string,
  help: string,
  inputs: InputSpec[],
  outputs: Socket[],
  step: Opcode | ((...at: number[]) => Step),
): NodeType {
  const label = type.replace(/(?<=[a-z])(?=[A-Z])/g, ' ');
  return {
    type,
    label,
    category: 'Vector',
    help,
    inputs,
    outputs,
    build: (at) => (typeof step === 'number' ? step : step(...at.outputs, ...at.inputs)),
  };
}

const parts = ['X', 'Y', 'Z'].map((name) => scalar(name));
const one = [vector('Vector')];
const pair = (usual: number): InputSpec[] => [vector('A'), vector('B', usual)];
const result = [vector('Result')];

export const vectorNodes: NodeType[] = [
  node('Vector', 'A vector, rotation or colour from three numbers. Unwired, it is a constant.', parts, one, OP.gather),
  node('Split', 'The three numbers of a vector, a rotation or a colour.', one, parts, OP.copy3),
  node('VectorAdd', 'A + B.', pair(0), result, OP.add3),
  node('VectorSubtract', 'A − B.', pair(0), result, OP.subtract3),
  node('VectorMultiply', 'A × B, part by part. Wire a number to B to scale A.', pair(1), result, OP.multiply3),
  node('VectorDivide', 'A ÷ B, part by part.', pair(1), result, (o, a, b) => (v) => {
    for (let part = 0; part < 3; part++) v[o + part] = v[a + part] / v[b + part];
  }),
  node(
    'VectorMix',
    'A at Amount 0 and B at Amount 1.',
    [...pair(1), scalar('Amount', 0.5)],
    result,
    (o, a, b, t) => (v) => {
      for (let part = 0; part < 3; part++) v[o + part] = v[a + part] + (v[b + part] - v[a + part]) * v[t];
    },
  ),
  node(
    'VectorClamp',
    'Keeps a point inside a box.',
    [...one, vector('Min', -1), vector('Max', 1)],
    result,
    (o, a, low, high) => (v) => {
      for (let part = 0; part < 3; part++) v[o + part] = Math.min(v[high + part], Math.max(v[low + part], v[a + part]));
    },
  ),
  node('Dot', 'The dot product.', pair(0), [scalar('Result')], OP.dot),
  node('Cross', 'The cross product: right × up is forward.', pair(0), result, (o, a, b) => (v) => cross(v, o, v, a, b)),
  node('Length', "A vector's length.", one, [scalar('Result')], (o, a) => (v) => void (v[o] = columnLength(v, a))),
  node('Distance', 'The distance between two points.', pair(0), [scalar('Result')], (o, a, b) => (v) => {
    v[o] = Math.sqrt((v[a] - v[b]) ** 2 + (v[a + 1] - v[b + 1]) ** 2 + (v[a + 2] - v[b + 2]) ** 2);
  }),
  node('Normalize', 'The same direction with length 1.', [vector('Vector', [0, 0, 1])], result, (o, a) => (v) => {
    const length = columnLength(v, a);
    for (let part = 0; part < 3; part++) v[o + part] = v[a + part] / length;
  }),
];
