import fc from 'fast-check';
import { expect, test } from 'vitest';
import { quoteWord, splitCommandLine } from '../../../core/syntax/line.ts';

test.each([
  ['  Name\targ  "two words" ', ['Name', 'arg', 'two words']],
  ['Export "C:\\My shots\\" a\\b', ['Export', 'C:\\My shots\\', 'a\\b']],
  [`AddNull Bob's 'a b' “c d” "say ""hi""" ""`, ['AddNull', "Bob's", 'a b', 'c d', 'say "hi"', '']],
  ['AddNull #1 //server/share # why', ['AddNull', '#1', '//server/share']],
  ['#comment', []],
  ['// it is "open', []],
])('splits %j', (line, words) => expect(splitCommandLine(line)).toEqual(words));

test('an open quote is refused', () => {
  expect(() => splitCommandLine('AddNull "eye origin')).toThrow('A closing quote is missing');
});

test('any words survive quoting', () => {
  const word = fc.string({ unit: fc.constantFrom(...'a "\'“”‘’#/\\\té') });
  fc.assert(
    fc.property(fc.array(word), (words) => {
      expect(splitCommandLine(words.map(quoteWord).join(' '))).toEqual(words);
    }),
  );
});
