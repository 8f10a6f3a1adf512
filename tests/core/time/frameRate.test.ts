import fc from 'fast-check';
import { expect, test } from 'vitest';
import { frameAt, frameToSeconds, parseFrameRate } from '../../../core/time/frameRate.ts';
import { formatTimecode } from '../../../core/time/timecode.ts';

test.each([
  ['24', 24, 1],
  ['23.976', 24000, 1001],
  ['23.98', 24000, 1001],
  ['29.97', 30000, 1001],
  ['59.94', 60000, 1001],
  [' 48000 / 2002 ', 24000, 1001],
  ['12.5', 25, 2],
])('%j is %i/%i', (text, numerator, denominator) => {
  expect(parseFrameRate(text)).toEqual({ numerator, denominator });
});

test.each(['', '0', '-24', '1001', '24/0', '0/0', 'fast', 'Infinity'])('%j is refused', (text) => {
  expect(() => parseFrameRate(text)).toThrow('A frame rate is a number from 1 to 1000');
});

test('a frame shows from its own time until the next one', () => {
  const rates = fc.constantFrom('23.976', '25', '29.97', '119.88', '1000').map(parseFrameRate);
  fc.assert(
    fc.property(fc.integer({ min: -1e7, max: 1e7 }), rates, (frame, rate) => {
      expect([0, 0.999].map((part) => frameAt(frameToSeconds(frame + part, rate), rate))).toEqual([frame, frame]);
    }),
  );
  expect(frameToSeconds(24_000, parseFrameRate('23.976'))).toBe(1001);
});

test('timecode counts whole frames, before zero too', () => {
  expect(formatTimecode(24 * 3661 + 5, parseFrameRate('23.976'))).toBe('01:01:01:05');
  expect(formatTimecode(-31, parseFrameRate('30'))).toBe('-00:00:01:01');
});
