import fc from 'fast-check';
import { expect, test } from 'vitest';
import { OrientationFilter } from '../../../core/math/orientationFilter.ts';
import { hpbMatrix } from '../../support/matrices.ts';

const STEP = 0.004;
const NOISE = fc.sample(fc.noBias(fc.integer({ min: -1000, max: 1000 })), 9973).map((n) => n / 1000);

/** A simulated sensor with bias and noise. Its readings come from the matrices of a known path. */
function sensor(bias = [0, 0, 0]) {
  const filter = new OrientationFilter();
  let drawn = 0;
  const noise = (size) => NOISE[drawn++ % NOISE.length] * size;
  function follow(seconds, path) {
    let before = hpbMatrix(path(0));
    for (let step = 1; step <= Math.round(seconds / STEP); step++) {
      const now = hpbMatrix(path(step * STEP));
      const turn = (i, j) => before[0][i] * now[0][j] + before[1][i] * now[1][j] + before[2][i] * now[2][j];
      const rate = (i, j) => ((turn(i, j) - turn(j, i)) * 90) / Math.PI / STEP;
      const gyro = [rate(2, 1), rate(0, 2), rate(1, 0)].map((value, axis) => value + bias[axis] + noise(0.2));
      const accel = now[1].slice(0, 3).map((value) => value + noise(0.003));
      filter.update(gyro, accel, STEP);
      before = now;
    }
    const hpb = [];
    filter.writeHpb(hpb, 0);
    return hpb;
  }
  return { filter, follow, rest: (seconds, pose = [0, 0, 0]) => follow(seconds, () => pose) };
}

const expectNear = (actual, expected, degrees) =>
  expected.forEach((angle, axis) => expect(Math.abs(actual[axis] - angle)).toBeLessThan(degrees));

test('follows turns about all three axes from a tilted start', () => {
  const angle = (max) => fc.integer({ min: -max, max });
  const pose = fc.tuple(angle(170), angle(70), angle(170));
  const property = fc.property(pose, pose, ([, pitch, bank], to) => {
    const from = [0, pitch, bank];
    const { follow, rest } = sensor();
    rest(1, from);
    const end = follow(2, (time) => from.map((start, axis) => start + ((to[axis] - start) * time) / 2));
    expectNear(end, to, 1);
  });
  fc.assert(property, { numRuns: 15 });
});

test('a biased gyro does not drift at rest', () => {
  const { rest } = sensor([0.8, -1.2, 0.5]);
  const settled = rest(20, [0, 15, 0]);
  expectNear(rest(120, [0, 15, 0]), settled, 0.03);
});

test.each([0.3, 1, 2.5])('keeps a smooth pan of %f°/s', (speed) => {
  const { follow, rest } = sensor([0.3, -1, 0.2]);
  const [start] = rest(3);
  expectNear(
    follow(20, (time) => [speed * time, 0, 0]),
    [start + 20 * speed, 0, 0],
    0.4,
  );
});

test('recovers from having taken a pan for the bias', () => {
  const { follow, rest } = sensor();
  follow(1, (time) => [2 * time, 0, 0]);
  const settled = rest(32);
  expectNear(rest(5), settled, 0.05);
});

test('recentring zeroes the heading alone', () => {
  const { filter, follow, rest } = sensor();
  follow(1, (time) => [100 * time, 20, -30]);
  filter.recentre();
  expectNear(rest(0), [0, 20, -30], 0.5);
});

test('gravity corrects a tilt that the gyro missed', () => {
  const { rest } = sensor();
  rest(1);
  expectNear(rest(20, [0, 30, 0]), [0, 30, 0], 0.3);
});
