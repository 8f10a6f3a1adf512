import {
  hpbFromQuat,
  hpbNearest,
  invertQuat,
  multiplyQuat,
  newQuat,
  quatFromHpb,
  rotateVector,
  slerp,
} from '../../math/rotation.ts';
import { DEGREES, unwrapAngle } from '../../math/scalar.ts';
import { newTransform, rotationOf } from '../../math/transform.ts';
import type { InputSpec, NodeType } from '../nodeType.ts';
import { rotation, scalar, vector } from './sockets.ts';

const a = newQuat();
const b = newQuat();
const basis = newTransform();
const IDENTITY = newTransform();

function axes(prefix = ''): InputSpec[] {
  return [vector(`${prefix}Right`, [1, 0, 0]), vector(`${prefix}Up`, [0, 1, 0]), vector(`${prefix}Forward`, [0, 0, 1])];
}

const matrix = ['Right', 'Up', 'Forward'].map((name) => vector(name));
const category = 'Rotation';
const turned = [rotation('Result')];

export const rotationNodes: NodeType[] = [
  {
    type: 'HPBAdd',
    label: 'HPBAdd',
    category,
    help: 'Rotation A, then rotation B in the frame that A has reached. It is not a sum of the angles.',
    inputs: [rotation('A'), rotation('B')],
    outputs: turned,
    build:
      ({ inputs: [first, second], outputs: [out] }) =>
      (v) =>
        hpbFromQuat(v, out, multiplyQuat(a, quatFromHpb(a, v, first), quatFromHpb(b, v, second))),
  },
  {
    type: 'HPBInvert',
    label: 'HPBInvert',
    category,
    help: 'The rotation that undoes this one.',
    inputs: [rotation('HPB')],
    outputs: turned,
    build:
      ({ inputs: [hpb], outputs: [out] }) =>
      (v) =>
        hpbFromQuat(v, out, invertQuat(a, quatFromHpb(a, v, hpb))),
  },
  {
    type: 'HPBMix',
    label: 'HPBMix',
    category,
    help: 'Turns from A to B by the shortest way.',
    inputs: [rotation('A'), rotation('B'), scalar('Amount', 0.5)],
    outputs: turned,
    build:
      ({ inputs: [from, to, amount], outputs: [out] }) =>
      (v) =>
        hpbNearest(v, out, slerp(a, quatFromHpb(a, v, from), quatFromHpb(b, v, to), v[amount])),
  },
  {
    type: 'RotateVector',
    label: 'Rotate Vector',
    category,
    help: "Turns a vector. With an item's rotation, that takes it from the item's own frame to its parent's.",
    inputs: [vector('Vector', [0, 0, 1]), rotation('HPB')],
    outputs: [vector('Result')],
    build:
      ({ inputs: [from, hpb], outputs: [out] }) =>
      (v) =>
        rotateVector(v, out, quatFromHpb(a, v, hpb), v, from),
  },
  {
    type: 'LookAt',
    label: 'Look At',
    category,
    help: 'The rotation that faces from one point to another. Give both in the space of the driven item’s parent.',
    inputs: [vector('From'), vector('To', [0, 0, 1]), scalar('Bank')],
    outputs: [rotation('HPB')],
    build:
      ({ inputs: [from, to, bank], outputs: [out] }) =>
      (v) => {
        const x = v[to] - v[from];
        const y = v[to + 1] - v[from + 1];
        const z = v[to + 2] - v[from + 2];
        const level = Math.sqrt(x * x + z * z);
        if (level > 0) v[out] = unwrapAngle(Math.atan2(x, z) * DEGREES, v[out]);
        if (level > 0 || y !== 0) v[out + 1] = Math.atan2(-y, level) * DEGREES + 0;
        v[out + 2] = v[bank];
      },
  },
  {
    type: 'HPBMatrix',
    label: 'HPBMatrix',
    category,
    help: 'Angles as right, up and forward vectors.',
    inputs: [rotation('HPB')],
    outputs: matrix,
    build:
      ({ inputs: [hpb], outputs }) =>
      (v) => {
        quatFromHpb(a, v, hpb);
        for (let axis = 0; axis < 3; axis++) rotateVector(v, outputs[axis], a, IDENTITY, axis * 3);
      },
  },
  {
    type: 'MatrixHPB',
    label: 'MatrixHPB',
    category,
    help: 'Right, up and forward vectors as angles. Forward is kept exactly, and lengths do not matter.',
    inputs: axes(),
    outputs: [rotation('HPB')],
    build:
      ({ inputs, outputs: [out] }) =>
      (v) => {
        for (let cell = 0; cell < 9; cell++) basis[cell] = v[inputs[Math.floor(cell / 3)] + (cell % 3)];
        hpbFromQuat(v, out, rotationOf(a, basis));
      },
  },
  {
    type: 'MultiplyMatrix3x3',
    label: 'Multiply Matrix 3x3',
    category,
    help: 'Rotation A, then rotation B in the frame that A has reached, as HPBAdd does for angles.',
    inputs: [...axes('A '), ...axes('B ')],
    outputs: matrix,
    build:
      ({ inputs, outputs }) =>
      (v) => {
        for (let axis = 0; axis < 3; axis++) {
          const column = inputs[3 + axis];
          for (let row = 0; row < 3; row++) {
            v[outputs[axis] + row] =
              v[inputs[0] + row] * v[column] + v[inputs[1] + row] * v[column + 1] + v[inputs[2] + row] * v[column + 2];
          }
        }
      },
  },
  {
    type: 'TransposeMatrix3x3',
    label: 'Transpose Matrix 3x3',
    category,
    help: 'Swaps rows and columns, which inverts a rotation.',
    inputs: axes(),
    outputs: matrix,
    build:
      ({ inputs, outputs }) =>
      (v) => {
        for (let axis = 0; axis < 3; axis++)
          for (let row = 0; row < 3; row++) v[outputs[axis] + row] = v[inputs[row] + axis];
      },
  },
];
