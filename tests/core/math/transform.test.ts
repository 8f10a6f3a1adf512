import fc from 'fast-check';
import { expect, test } from 'vitest';
import { hpbFromQuat, newQuat } from '../../../core/math/rotation.ts';
import { composeTransform, invertTransform, multiplyTransform, newTransform } from '../../../core/math/transform.ts';
import { rotationOf, scaleOf } from '../../../core/math/transform.ts';
import { columnsOf, hpbMatrix, moving, product, scaling } from '../../support/matrices.ts';
import { closeTo } from '../../support/studio.ts';

const triple = (min, max) => fc.array(fc.double({ min, max, noNaN: true }), { minLength: 3, maxLength: 3 });
const motions = fc.tuple(triple(-50, 50), triple(-360, 360), triple(0.1, 5));
const compose = (motion, pivot = { position: [0, 0, 0], rotation: [0, 0, 0] }) =>
  composeTransform(newTransform(), motion.flat(), pivot);
const matrixOf = ([position, hpb, scale]) => product(moving(position), hpbMatrix(hpb), scaling(scale));

// prettier-ignore
test.each([
  [[0, 0, 0], [1, 1, 1], [0.895759, 0.203258, -0.395352, -0.351629, 0.86809, -0.350395, 0.271981, 0.452886, 0.84907, 0.606567, 2.038621, -3.365676]],
  [[37, -28, 19], [0.7, 1.3, 2], [0.193751, 0.169103, -0.651049, -1.14008, 0.596882, -0.184252, 0.785585, 1.709774, 0.677886, 0.304991, 1.461334, -3.19622]],
])('gives the matrix captured from LightWave with pivot rotation %j', (rotation, scale, captured) => {
  const hpb = [0.31, -0.47, 0.23].map((radians) => (radians * 180) / Math.PI);
  expect([...compose([[1, 2, -3], hpb, scale], { position: [0.2, -0.3, 0.4], rotation })]).toEqual(closeTo(captured, 5));
});

test('products and inverses agree with plain matrices, in place too', () => {
  fc.assert(
    fc.property(motions, motions, (a, b) => {
      const [both, undo] = [compose(a), compose(b)];
      multiplyTransform(both, both, undo);
      expect([...both]).toEqual(closeTo(columnsOf(product(matrixOf(a), matrixOf(b)))));
      expect(invertTransform(undo, undo)).toBe(true);
      expect([...multiplyTransform(undo, both, undo)]).toEqual(closeTo(columnsOf(matrixOf(a))));
    }),
  );
});

test('a mirrored transform comes apart into its rotation and scale', () => {
  const mirrored = compose([1, 2, 3, 40, -20, 70, -2, 3, 4]);
  const parts = [];
  hpbFromQuat(parts, 0, rotationOf(newQuat(), mirrored));
  scaleOf(parts, 3, mirrored);
  expect(parts).toEqual(closeTo([40, -20, 70, -2, 3, 4]));
});

test('a scale of zero has no inverse and gives no NaN', () => {
  const flat = compose([0, 0, 0, 10, 0, 0, 0, 0, 0]);
  expect(invertTransform(newTransform(), flat)).toBe(false);
  expect([...rotationOf(newQuat(), flat)]).toEqual([0, 0, 0, 1]);
});
