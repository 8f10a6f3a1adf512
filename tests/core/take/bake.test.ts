import { expect, test } from 'vitest';
import { replaceKeys } from '../../../core/take/bake.ts';

const keysAt = (times, value) => times.map((time) => ({ time, value, span: 'linear' }));

function baked(oldTimes) {
  const before = { values: { X: 0 }, envelopes: oldTimes ? { X: { keys: keysAt(oldTimes, 9) } } : {} };
  const item = structuredClone(before);
  const count = replaceKeys(item, before, 'X', keysAt([1, 2, 3, 4], 5));
  return [count, item.values.X, item.envelopes.X?.keys.map(({ time, value }) => [time, value]).flat()];
}

test('a channel that never changes gets a value in place of keys, unless it has keys outside the take', () => {
  expect(baked()).toEqual([0, 5, undefined]);
  expect(baked([2, 3])).toEqual([0, 5, undefined]);
  expect(baked([0, 2])).toEqual([2, 0, [0, 9, 1, 5, 4, 5]]);
});
