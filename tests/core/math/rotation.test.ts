import fc from 'fast-check';
import { expect, test } from 'vitest';
import { angleBetween, hpbFromQuat, hpbNearest, invertQuat, multiplyQuat } from '../../../core/math/rotation.ts';
import { newQuat, quatFromAxes, quatFromHpb, rotateVector, slerp } from '../../../core/math/rotation.ts';
import { columnsOf, hpbMatrix, product } from '../../support/matrices.ts';
import { closeTo } from '../../support/studio.ts';

const angle = fc.oneof(fc.double({ min: -720, max: 720, noNaN: true }), fc.constantFrom(0, 90, -90, 180, 89.999999));
const angles = fc.tuple(angle, angle, angle);
const quat = (hpb) => quatFromHpb(newQuat(), hpb);
const axesOf = (matrix) => columnsOf(matrix).slice(0, 9);

function axes(q) {
  const out = [1, 0, 0, 0, 1, 0, 0, 0, 1];
  for (const at of [0, 3, 6]) rotateVector(out, at, q, out, at);
  return out;
}

function solved(solve, q, start = [0, 0, 0]) {
  const out = [...start];
  solve(out, 0, q);
  return out;
}

test('heading turns right, pitch looks down and bank lifts the right side', () => {
  expect(axes(quat([90, 0, 0])).slice(6)).toEqual(closeTo([1, 0, 0]));
  expect(axes(quat([0, 90, 0])).slice(6)).toEqual(closeTo([0, -1, 0]));
  expect(axes(quat([0, 0, 90])).slice(0, 3)).toEqual(closeTo([0, 1, 0]));
});

test('products and inverses agree with Ry·Rx·Rz', () => {
  fc.assert(
    fc.property(angles, angles, (a, b) => {
      const both = multiplyQuat(newQuat(), quat(a), quat(b));
      expect(axes(both)).toEqual(closeTo(axesOf(product(hpbMatrix(a), hpbMatrix(b))), 9));
      multiplyQuat(both, both, invertQuat(newQuat(), quat(b)));
      expect(axes(both)).toEqual(closeTo(axesOf(hpbMatrix(a)), 9));
    }),
  );
});

test('angles solved from any matrix give that matrix, at the poles too', () => {
  fc.assert(
    fc.property(angles, (hpb) => {
      const wanted = axesOf(hpbMatrix(hpb));
      const found = solved(hpbFromQuat, quatFromAxes(newQuat(), wanted, 0, 3, 6));
      expect(axesOf(hpbMatrix(found))).toEqual(closeTo(wanted, 7));
      expect(Math.max(Math.abs(found[0]), 2 * Math.abs(found[1]), Math.abs(found[2]))).toBeLessThanOrEqual(180 + 1e-9);
    }),
  );
});

test('at a pole the heading takes the whole turn', () => {
  expect(solved(hpbFromQuat, quat([50, 90, 20]))).toEqual(closeTo([30, 90, 0]));
  expect(solved(hpbFromQuat, quat([50, -90, 20]))).toEqual(closeTo([70, -90, 0]));
});

test('the nearest angles follow whole turns and go over the top without a flip', () => {
  let shown = [30, 0, 10];
  for (let pitch = 0; pitch <= 720; pitch += 5) {
    shown = solved(hpbNearest, quat([30 + pitch, pitch, 10]), shown);
    expect(shown).toEqual(closeTo([30 + pitch, pitch, 10]));
  }
});

test('a blend takes the shorter arc at constant speed', () => {
  const halfWay = slerp(newQuat(), quat([170, 0, 0]), quat([-170, 0, 0]), 0.25);
  expect(solved(hpbFromQuat, halfWay)).toEqual(closeTo([175, 0, 0]));
  expect(angleBetween(quat([170, 0, 0]), quat([-170, 0, 0]))).toBeCloseTo(20, 9);
  fc.assert(
    fc.property(angles, angles, fc.double({ min: 0, max: 1, noNaN: true }), (a, b, amount) => {
      const [between, whole] = [slerp(newQuat(), quat(a), quat(b), amount), angleBetween(quat(a), quat(b))];
      const parts = [angleBetween(quat(a), between), angleBetween(between, quat(b))];
      expect(parts).toEqual(closeTo([whole * amount, whole * (1 - amount)]));
    }),
  );
});
