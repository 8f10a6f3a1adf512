import { Matrix4, Vector3 } from 'three';
import { RADIANS } from '../../../core/math/scalar.ts';
import type { Motion } from '../kit/sampledScene.ts';
import type { Compound } from './archive.ts';
import { damaged } from './ogawa.ts';

/** By an operation's high four bits: how many numbers it takes, and its matrix. */
const OPERATIONS: [number, (values: number[]) => Matrix4][] = [
  [3, ([x, y, z]) => new Matrix4().makeScale(x, y, z)],
  [3, ([x, y, z]) => new Matrix4().makeTranslation(x, y, z)],
  [
    4,
    ([x, y, z, angle]) =>
      new Matrix4().makeRotationAxis(new Vector3(x, y, z).normalize(), x || y || z ? angle * RADIANS : 0),
  ],
  [16, (values) => new Matrix4().fromArray(values)],
  [1, ([angle]) => new Matrix4().makeRotationX(angle * RADIANS)],
  [1, ([angle]) => new Matrix4().makeRotationY(angle * RADIANS)],
  [1, ([angle]) => new Matrix4().makeRotationZ(angle * RADIANS)],
];

/** `schema` is empty for an object that stays where its parent is. The first operation is the outermost. */
export function motionOf(schema: Compound): Motion {
  const values = schema.property('.vals');
  const operations = Array.from(
    schema.property('.ops')?.numbersAt() ?? [],
    (code) => OPERATIONS.at(code >> 4) ?? damaged('a transform has an unknown operation'),
  );
  const times = values?.times ?? [0];
  return {
    times,
    matrixAt(index) {
      const numbers = Array.from(values?.numbersAt(times[index]) ?? []);
      return operations.reduce((product, [count, matrixOf]) => {
        if (numbers.length < count) damaged('a transform lacks numbers');
        return product.multiply(matrixOf(numbers.splice(0, count)));
      }, new Matrix4());
    },
  };
}
