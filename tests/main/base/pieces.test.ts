import fc from 'fast-check';
import { expect, test } from 'vitest';
import { demoProject } from '../../../core/project/demo.ts';
import { editable } from '../../../core/project/editing.ts';
import { packing, unpacking } from '../../../main/base/parcel.ts';
import { isHeavy, piecesOf, writingJson } from '../../../main/base/pieces.ts';
import { atOnce, inSlices } from '../../../main/base/slices.ts';

const keys = (length) =>
  Array.from({ length }, (_, index) => ({ time: index / 30, value: -index - 1, span: 'linear' }));

const { nested } = fc.letrec((tie) => ({
  nested: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(null, undefined, 1.5, 'é"\n', [], {}, keys(600), keys(1100)),
    fc.array(tie('nested'), { maxLength: 4 }),
    fc.dictionary(fc.constantFrom('a', 'b"', '', '7'), tie('nested'), { noNullPrototype: true }),
  ),
}));

test('a value in pieces gives the same JSON, and comes out of a parcel the same', () => {
  const property = fc.property(nested, nested, (first, last) => {
    const value = { first, keys: keys(1100), last };
    const text = JSON.stringify(value);
    expect(Buffer.concat(atOnce(writingJson(value))).toString()).toBe(text);
    expect(JSON.stringify(atOnce(unpacking(atOnce(packing(value)))))).toBe(text);
  });
  fc.assert(property, { seed: 13, numRuns: 15 });
});

test('no piece is heavy, wherever the weight lies', () => {
  const value = [{ id: 'a', value: { envelopes: { X: { keys: keys(20_000) }, Y: { keys: keys(3) } } } }];
  const runs = [...piecesOf(value)].flatMap(({ run }) => (run ? [Object.values(run)] : []));
  expect(Math.max(...runs.map((run) => run.length))).toBeLessThanOrEqual(1000);
  expect(runs.flat().some(isHeavy)).toBe(false);
});

test('a parcel carries an open project and bytes, and can arrive frozen', async () => {
  const project = demoProject();
  const value = { project: editable(project), bytes: Uint8Array.of(1, 2), keys: keys(3000), zero: -0 };
  const arrived = await inSlices(unpacking(await inSlices(packing(value)), true));
  expect(arrived).toEqual({ ...value, project });
  expect([arrived, arrived.keys, arrived.keys[2999]].map(Object.isFrozen)).toEqual([true, true, true]);
});
