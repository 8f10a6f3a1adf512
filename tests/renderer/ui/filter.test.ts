import { expect, test } from 'vitest';
import { filterEntries } from '../../../renderer/ui/filter.ts';

const entries = [
  { label: 'Vector Spring', category: 'Filter' },
  { label: 'Spring', category: 'Filter' },
  { label: 'HandleXYZ', category: 'Gem' },
  { label: 'Vector', category: 'Vector' },
];

test.each([
  ['SPR', 'wordStart', ['Spring', 'Vector Spring']],
  ['ring', 'wordStart', []],
  ['ring', 'anywhere', ['Vector Spring', 'Spring']],
  ['vector', 'wordStart', ['Vector', 'Vector Spring']],
  [' xyz gem', 'wordStart', ['HandleXYZ']],
  ['handlex', 'wordStart', ['HandleXYZ']],
  ['.*', 'anywhere', []],
])('"%s" matched at %s', (typed, matching, labels) => {
  expect(filterEntries(entries, typed, matching).map(({ label }) => label)).toEqual(labels);
});
