import { UserError } from '../base/errors.ts';
import { hpbNearest, invertQuat, multiplyQuat, newQuat, quatFromHpb } from '../math/rotation.ts';
import {
  columnLength,
  composeTransform,
  invertTransform,
  multiplyTransform,
  newTransform,
  rotationOf,
  scaleOf,
  transformPoint,
  type Transform,
} from '../math/transform.ts';
import { ownValue, type Item } from '../scene/item.ts';
import { MOTION_CHANNELS } from '../scene/itemTypes.ts';
import type { Stage } from '../scene/stage.ts';
import { keyAt, keyTimes } from './keying.ts';

const NEGLIGIBLE = 1e-9;

function isSheared(m: Transform): boolean {
  return [0, 3, 6].some((a) => {
    const b = (a + 3) % 9;
    const dot = m[a] * m[b] + m[a + 1] * m[b + 1] + m[a + 2] * m[b + 2];
    return Math.abs(dot) > 1e-6 * columnLength(m, a) * columnLength(m, b);
  });
}

/** Rewrites `motion` for a space that `change` leads to, with angles near `near`. False if it needs a shear. */
function carry(motion: number[], item: Item, change: Transform, near: number[]): boolean {
  // Scale is left out of the axes, so that a zero or negative one comes through as it is.
  const axes = composeTransform(newTransform(), [...motion.slice(0, 6), 1, 1, 1], item.pivot);
  multiplyTransform(axes, change, axes);
  transformPoint(motion, 0, change, motion);
  const turn = invertQuat(newQuat(), quatFromHpb(newQuat(), item.pivot.rotation));
  motion.splice(3, 3, ...near);
  hpbNearest(motion, 3, multiplyQuat(turn, turn, rotationOf(newQuat(), axes)));
  const stretch = [1, 1, 1];
  scaleOf(stretch, 0, axes);
  stretch.forEach((factor, axis) => (motion[6 + axis] *= factor));
  return !isSheared(axes);
}

/**
 * The item under another parent, at the same place in the world at each of its keys, or at `now` if it has none.
 * `exact` is false where uneven scale would need a shear, which channels cannot hold.
 */
export function reparented(stage: Stage, item: Item, parent: Item | null, now: number): { item: Item; exact: boolean } {
  const keyed = keyTimes(item, MOTION_CHANNELS);
  const times = keyed.length > 0 ? keyed : [now];
  const change = newTransform();
  let exact = true;
  let offset = [0, 0, 0];
  const motions = times.map((time) => {
    if (!invertTransform(change, stage.world(parent?.id ?? null, time))) {
      throw new UserError(`"${parent?.name}" is scaled to nothing, so "${item.name}" cannot keep its place under it.`);
    }
    multiplyTransform(change, change, stage.world(item.parent, time));
    const motion = MOTION_CHANNELS.map((channel) => ownValue(item, channel, time));
    const angles = motion.slice(3, 6);
    // Following the old angles keeps whole turns between keys.
    const near = angles.map((angle, axis) => angle + offset[axis]);
    if (!carry(motion, item, change, near)) exact = false;
    offset = angles.map((angle, axis) => motion[3 + axis] - angle);
    return motion;
  });

  const spans = times.map((time) => MOTION_CHANNELS.map(({ name }) => keyAt(item, name, time)?.span));
  const [values, envelopes] = [{ ...item.values }, { ...item.envelopes }];
  MOTION_CHANNELS.forEach((channel, index) => {
    const { name } = channel;
    const stays = (value: (time: number) => number): boolean =>
      times.every((time, at) => Math.abs(motions[at][index] - value(time)) < NEGLIGIBLE);
    if (stays((time) => ownValue(item, channel, time))) return;
    if (!envelopes[name] && stays(() => motions[0][index])) {
      values[name] = motions[0][index];
      return;
    }
    // A curve that only shifts keeps its keys, with their tangents and handles.
    const shift = motions[0][index] - ownValue(item, channel, times[0]);
    if (envelopes[name] && stays((time) => ownValue(item, channel, time) + shift)) {
      const shifted = envelopes[name].keys.map((key) => ({ ...key, value: key.value + shift }));
      envelopes[name] = { ...envelopes[name], keys: shifted };
      return;
    }
    const keys = times.map((time, at) => {
      return { time, value: motions[at][index], span: spans[at][index] ?? spans[at].find(Boolean) ?? 'smooth' };
    });
    envelopes[name] = {
      keys,
      before: envelopes[name]?.before ?? 'constant',
      after: envelopes[name]?.after ?? 'constant',
    };
  });
  return { item: { ...item, parent: parent?.id ?? null, values, envelopes }, exact };
}
