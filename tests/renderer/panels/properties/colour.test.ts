import { expect, test } from 'vitest';
import { hexFromLinear, linearFromHex } from '../../../../renderer/panels/properties/colour.ts';

test('the picker converts between sRGB and linear channels', () => {
  expect(linearFromHex('#ff8000')).toEqual([expect.closeTo(1, 5), expect.closeTo(0.21586, 5), 0]);
  expect(hexFromLinear([4, 0.5, 0])).toBe('#ffbc00');
});
