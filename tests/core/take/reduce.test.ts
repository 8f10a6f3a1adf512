import fc from 'fast-check';
import { Euler, MathUtils, Quaternion, Vector3 } from 'three';
import { expect, test } from 'vitest';
import { reduceAngles, reducePositions, reduceQuaternions, reduceValues } from '../../../core/take/reduce.ts';

const between = (min, max) => fc.integer({ min: min * 1000, max: max * 1000 }).map((whole) => whole / 1000);
const turnOf = (hpb) =>
  new Quaternion().setFromEuler(new Euler(...[hpb[1], hpb[0], hpb[2]].map(MathUtils.degToRad), 'YXZ'));
const lerp = (a, b, amount) => a.map((value, part) => value + (b[part] - value) * amount);
const degreesApart = (a, b) => MathUtils.radToDeg(a.angleTo(b));

/** Unevenly timed motion, pushed about at random. */
const motion = (push) =>
  fc
    .array(fc.tuple(between(0.004, 0.05), ...Array(3).fill(between(-push, push))), { minLength: 1, size: 'large' })
    .map((steps) => {
      const [times, rows, speed] = [[0], [[0, 0, 0]], [0, 0, 0]];
      for (const [seconds, ...pushes] of steps.slice(0, 300)) {
        times.push(times.at(-1) + seconds);
        rows.push(rows.at(-1).map((value, part) => value + (speed[part] += pushes[part]) * seconds));
      }
      return { times, rows };
    });

function worstError({ times, rows }, kept, error) {
  expect([kept[0], kept.at(-1)]).toEqual([0, times.length - 1]);
  expect(kept.every((key, index) => index === 0 || key > kept[index - 1])).toBe(true);
  let worst = 0;
  kept.slice(1).forEach((to, span) => {
    const from = kept[span];
    for (let at = from; at < to; at++)
      worst = Math.max(
        worst,
        error(rows[from], rows[to], (times[at] - times[from]) / (times[to] - times[from]), rows[at]),
      );
  });
  return worst;
}

test.each([
  [
    'positions',
    0.1,
    (times, rows, most) => reducePositions(times, rows.flat(), most),
    (a, b, amount, wanted) => 1000 * new Vector3(...lerp(a, b, amount)).distanceTo(new Vector3(...wanted)),
  ],
  [
    'angles',
    60,
    (times, rows, most) => reduceAngles(times, rows.flat(), most),
    (a, b, amount, wanted) => degreesApart(turnOf(lerp(a, b, amount)), turnOf(wanted)),
  ],
  [
    'quaternions',
    60,
    (times, rows, most) =>
      reduceQuaternions(
        times,
        rows.flatMap((row) => turnOf(row).toArray()),
        most,
      ),
    (a, b, amount, wanted) => degreesApart(turnOf(a).slerp(turnOf(b), amount), turnOf(wanted)),
  ],
])('reduced %s stay within the tolerance at every sample', (_, push, reduce, error) => {
  let [samples, keys] = [0, 0];
  fc.assert(
    fc.property(motion(push), between(0, 10), (made, tolerance) => {
      const kept = reduce(made.times, made.rows, tolerance);
      samples += made.times.length;
      keys += kept.length;
      expect(worstError(made, kept, error)).toBeLessThanOrEqual(tolerance + 1e-4);
    }),
  );
  expect(keys).toBeLessThan(samples / 2);
});

test('the keys are within 5% of the fewest that an exhaustive search finds', () => {
  const times = Array.from({ length: 600 }, (_, index) => index);
  const values = times.map((time) => Math.sin(time / 20) + 0.01 * Math.sin(time * time));
  const fewest = [1];
  for (const to of times.slice(1)) {
    const fits = (from) =>
      values
        .slice(from, to)
        .every(
          (value, step) => Math.abs(values[from] + ((values[to] - values[from]) * step) / (to - from) - value) <= 0.02,
        );
    fewest[to] =
      1 +
      Math.min(
        ...times
          .slice(Math.max(0, to - 100), to)
          .filter(fits)
          .map((from) => fewest[from]),
      );
  }
  expect(reduceValues(times, values, 1, 0.02).length).toBeLessThanOrEqual(Math.ceil(fewest.at(-1) * 1.05));
});

test('a steady spin needs two keys as angles, and keeps its turns as quaternions', () => {
  const times = Array.from({ length: 721 }, (_, index) => index);
  const rows = times.map((time) => [time, 0, 0]);
  expect(reduceAngles(times, rows.flat(), 0.01)).toEqual([0, 720]);
  expect(
    reduceQuaternions(
      times,
      rows.flatMap((row) => turnOf(row).toArray()),
      0.01,
    ),
  ).toHaveLength(6);
});

test('no samples, or one, are kept as they are', () => {
  expect([reducePositions([], [], 1), reducePositions([0], [1, 2, 3], 1)]).toEqual([[], [0]]);
});
