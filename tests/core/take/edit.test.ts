import { expect, test } from 'vitest';
import { angleBetween, hpbFromQuat, newQuat, quatFromHpb } from '../../../core/math/rotation.ts';
import { moveKey, smooth } from '../../../core/take/edit.ts';
import { fillGaps } from '../../../core/take/fill.ts';
import { Samples } from '../../../core/take/samples.ts';
import { sampleAt } from '../../../core/take/takeReader.ts';

const ALL = [true, true, true];

/** Four seconds of three numbers, unevenly timed. */
function motion(type, valueAt) {
  const samples = new Samples(3);
  for (let row = 0; row <= 480; row++) {
    const time = (row + (row % 3) * 0.3) / 120;
    samples.push(time, valueAt(time, row));
  }
  return { samples, inputs: [{ type, offset: 0, width: 3 }] };
}

function at({ inputs }, samples, time) {
  const value = new Float64Array(3);
  sampleAt(value, samples, inputs, time);
  return [...value];
}

test('smoothing removes shake without lag, and only in its range and channels', () => {
  const source = motion('vector', (time) => Array(3).fill(time + 0.1 * Math.sin(time * 60)));
  const result = smooth(source, [1, 3], [true, false, false], 0.4);
  for (const time of [1.5, 1.93, 2.4]) {
    expect(at(source, result, time)[0]).toBeCloseTo(time, 2);
    expect(at(source, result, time)[1]).toBeCloseTo(at(source, source.samples, time)[1], 12);
  }
  for (const time of [0.5, 1, 3, 3.5]) expect(at(source, result, time)).toEqual(at(source, source.samples, time));
});

test.each([
  ['through 180° of heading', (time) => [90 * time, 0, 0], ALL],
  ['through 180° of heading, smoothed alone', (time) => [90 * time, 0, 0], [true, false, false]],
  ['over the top', (time) => [0, 45 * time, 0], ALL],
])('a steady turn %s survives smoothing', (_, angles, picked) => {
  const turn = (hpb) => quatFromHpb(newQuat(), hpb);
  const source = motion('rotation', (time) => {
    const wrapped = [0, 0, 0];
    hpbFromQuat(wrapped, 0, turn(angles(time)));
    return wrapped;
  });
  const result = smooth(source, [0, 4], picked, 0.5);
  for (let time = 0; time < 4; time += 0.01)
    expect(angleBetween(turn(at(source, result, time)), turn(angles(time)))).toBeLessThan(0.01);
});

test('a filled gap follows the curve that a frozen device missed', () => {
  const source = motion('vector', (time) => [(time > 1.01 && time < 1.99 ? 1 : time) ** 2, 0, 0]);
  expect(at(source, fillGaps(source, [[0.98, 2.02]], ALL), 1.5)[0]).toBeCloseTo(2.25, 1);
});

test('a moved key lands where it was put, and the curve follows softly', () => {
  const source = motion('vector', () => [1, 2, 3]);
  const result = moveKey(source, { part: 1, time: 2, newTime: 2.5, value: 4, falloff: 0.5 });
  const values = [1.5, 2, 2.5, 2.75, 3].map((time) => at(source, result, time));
  expect(values).toEqual([2, 3, 4, 3, 2].map((value) => [1, expect.closeTo(value, 3), 3]));
});
