import { basename, dirname, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { exportPaths } from '../../../../main/interchange/export/names.ts';

const values = { project: 'Film', scene: '12', shot: 'B', take: 3, item: 'Cam', first: -5, last: 40 };

function names(pattern, ...items) {
  const paths = exportPaths(
    resolve('out', pattern),
    items.map((item) => ({ ...values, item })),
  );
  for (const path of paths) expect(dirname(path)).toBe(resolve('out'));
  return paths.map((path) => basename(path));
}

test('tokens are filled in, and a mistyped one is named', () => {
  expect(names('{project}_{Scene}{shot}_{take:3}_{first:4}-{last}.csv', 'Cam')).toEqual(['Film_12B_003_-0005-40.csv']);
  expect(() => names('{scene}{tak}.csv', 'Cam')).toThrow('Did you mean "take"');
  expect(names('{draft}.csv', 'Cam')).toEqual(['{draft}.csv']);
});

test.each([
  ['../../up', '_.._up'],
  ['..', '_'],
  ['C:\\a\n"b"?', 'C__a__b__'],
  ['nul', '_nul'],
  ['{take} $&', '{take} $&'],
  ['語'.repeat(200), '語'.repeat(66)],
])('the name %j gives a legal file in the folder', (item, stem) => {
  expect(names('{item}.csv', item)).toEqual([`${stem}.csv`]);
});

test('names that a disk could take for the same are numbered', () => {
  expect(names('{item}.csv', 'a/é', 'A:e\u0301', 'a_é (2)')).toEqual(['a_é.csv', 'A_é (2).csv', 'a_é (2) (2).csv']);
});
