/** What readers of right-handed formats share: turning sampled values into an item's channels. */
import { hpbFromQuat, hpbNearest, newQuat } from '../../../core/math/rotation.ts';
import { newTransform, rotationOf, scaleOf, TRANSLATION } from '../../../core/math/transform.ts';
import { MOTION_CHANNELS } from '../../../core/scene/itemTypes.ts';
import type { ImportedItem } from './importer.ts';

/** Values closer than this share of their size are the same, which covers a file's single precision. */
const SAME = 2e-7;

/** Sets a channel from samples at rising times: a plain value if it never changes, else linear keys. */
export function setSampled(
  item: ImportedItem,
  channel: string,
  times: readonly number[],
  values: ArrayLike<number>,
): void {
  const same = (a: number, b: number): boolean => Math.abs(a - b) <= SAME * Math.max(1, Math.abs(a));
  (item.values ??= {})[channel] = values[0] + 0;
  if (times.every((_, index) => same(values[0], values[index]))) return;
  const held = (index: number): boolean => values[index - 1] === values[index] && values[index] === values[index + 1];
  const keys = times.flatMap((time, index) =>
    held(index) ? [] : [{ time, value: values[index], span: 'linear' as const }],
  );
  (item.envelopes ??= {})[channel] = { keys, before: 'constant', after: 'constant' };
}

/**
 * Sets an item's motion from its right-handed local matrix at each time (16 numbers, column by column, as three and
 * glTF have them). A camera or light must face -Z in it. One time gives a still item.
 */
export function setMotion(
  item: ImportedItem,
  times: readonly number[],
  matrixAt: (index: number) => ArrayLike<number>,
): void {
  const columns = MOTION_CHANNELS.map(() => new Float64Array(times.length));
  const transform = newTransform();
  const motion = new Float64Array(9);
  const turn = newQuat();
  times.forEach((_, index) => {
    const matrix = matrixAt(index);
    for (let column = 0; column < 4; column++) {
      for (let row = 0; row < 3; row++) {
        transform[column * 3 + row] = matrix[column * 4 + row] * ((row === 2) === (column === 2) ? 1 : -1);
      }
    }
    motion.set(transform.subarray(TRANSLATION));
    (index === 0 ? hpbFromQuat : hpbNearest)(motion, 3, rotationOf(turn, transform));
    scaleOf(motion, 6, transform);
    motion.forEach((value, channel) => (columns[channel][index] = value));
  });
  MOTION_CHANNELS.forEach(({ name }, channel) => setSampled(item, name, times, columns[channel]));
}
