import { expect, test } from 'vitest';
import { layOutTiles } from '../../../../renderer/panels/viewport/tiles.ts';

test('four pictures make two rows in a squat view and one in a wide one', () => {
  const corners = (view) => layOutTiles(4, 2, view).map(({ left, top, width }) => [left, top, width]);
  expect(corners({ width: 504, height: 204 })).toEqual([
    [50, 0, 200],
    [254, 0, 200],
    [50, 104, 200],
    [254, 104, 200],
  ]);
  expect(corners({ width: 812, height: 120 })).toEqual([0, 204, 408, 612].map((left) => [left, 10, 200]));
});
