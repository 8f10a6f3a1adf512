import fc from 'fast-check';
import { expect, test } from 'vitest';
import { logRows } from '../../../../renderer/panels/console/logRows.ts';

const wrap = (text) => logRows([{ id: 1, text }], 10).map((row) => row.text);

test('wraps at spaces and keeps blank lines', () => {
  expect(wrap('There is no item\n\nabcdefghijklm')).toEqual(['There is ', 'no item', '', 'abcdefghij', 'klm']);
});

test('wrapping loses no character', () => {
  fc.assert(
    fc.property(fc.string({ maxLength: 80, size: 'max' }), (text) => void expect(wrap(text).join('')).toBe(text)),
  );
});
