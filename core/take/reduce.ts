/**
 * Key reduction for linear playback. Each function gives the rising indices of the samples to keep, the first and last
 * among them. Played back, those keys are within the tolerance of every sample. Times must rise.
 */
import { angleBetween, newQuat, quatFromHpb, slerp } from '../math/rotation.ts';

/** Motion whose tolerance is left out keeps all its keys. */
export interface Tolerance {
  millimetres?: number;
  degrees?: number;
}

export const MAX_MILLIMETRES = 1000;
export const MAX_DEGREES = 45;

/** Whether playback between two keys passes near enough to the sample `at`, which is `amount` of the way along. */
type Passes = (from: number, to: number, at: number, amount: number) => boolean;

interface Path {
  key: number;
  before?: Path;
}

/** How many paths with the same number of keys are followed, and how many ends are tried in the length of one span. */
const PATHS = 8;
const ENDS_PER_SPAN = 24;
/** Nearer to half a turn than this, a reader's rounding could send a blend of quaternions the other way round. */
const WIDEST_ARC = 170;

/**
 * The longest span is often a poor start for the next, so this is a breadth-first search for the fewest keys, cut down
 * to the few paths that have come furthest. A span of n samples costs O(n log n).
 */
function fewestKeys(times: ArrayLike<number>, passes: Passes): number[] {
  const last = times.length - 1;
  if (last < 0) return [];
  let missed = 0;
  const fits = (from: number, to: number): boolean => {
    const near = (at: number): boolean => passes(from, to, at, (times[at] - times[from]) / (times[to] - times[from]));
    // The sample that one span missed is likely to be missed by the next.
    if (missed > from && missed < to && !near(missed)) return false;
    for (let at = from + 1; at < to; at++) {
      if (near(at)) continue;
      missed = at;
      return false;
    }
    return true;
  };
  const reach = (from: number): number => {
    let [good, bad] = [from + 1, last + 1];
    while (bad - good > 1) {
      const to = bad > last ? Math.min(last, 2 * good - from) : (good + bad) >> 1;
      if (fits(from, to)) good = to;
      else bad = to;
    }
    return good;
  };

  let paths: Path[] = [{ key: 0 }];
  while (paths[0].key < last) {
    const [leader] = paths;
    const sure = reach(leader.key);
    const stride = Math.ceil((sure - leader.key) / ENDS_PER_SPAN);
    const next: Path[] = [];
    for (let end = sure + ENDS_PER_SPAN * stride; end > leader.key && next.length < PATHS; end -= stride) {
      const key = Math.min(end, last);
      if (end - stride >= last) continue;
      const before = key === sure ? leader : paths.find((path) => fits(path.key, key));
      if (before) next.push({ key, before });
    }
    paths = next;
  }
  const keys: number[] = [];
  for (let path: Path | undefined = paths[0]; path; path = path.before) keys.push(path.key);
  return keys.reverse();
}

/** `width` numbers a sample. The error is the distance between points, in the values' own unit. */
export function reduceValues(
  times: ArrayLike<number>,
  values: ArrayLike<number>,
  width: number,
  distance: number,
): number[] {
  return fewestKeys(times, (from, to, at, amount) => {
    let squared = 0;
    for (let part = 0; part < width; part++) {
      const start = values[from * width + part];
      squared += (start + (values[to * width + part] - start) * amount - values[at * width + part]) ** 2;
    }
    return squared <= distance * distance;
  });
}

/** Three numbers a sample, in metres. */
export function reducePositions(times: ArrayLike<number>, metres: ArrayLike<number>, millimetres: number): number[] {
  return reduceValues(times, metres, 3, millimetres / 1000);
}

/** Heading, pitch and bank, for a player that blends each angle by itself. The error is the turn between orientations. */
export function reduceAngles(times: ArrayLike<number>, hpb: ArrayLike<number>, degrees: number): number[] {
  const [blend, played, wanted] = [new Float64Array(3), newQuat(), newQuat()];
  return fewestKeys(times, (from, to, at, amount) => {
    let apart = 0;
    for (let axis = 0; axis < 3; axis++) {
      blend[axis] = hpb[from * 3 + axis] + (hpb[to * 3 + axis] - hpb[from * 3 + axis]) * amount;
      apart += Math.abs(blend[axis] - hpb[at * 3 + axis]);
    }
    // Three turns in a row come to no more than their sum.
    return apart <= degrees || angleBetween(quatFromHpb(played, blend), quatFromHpb(wanted, hpb, at * 3)) <= degrees;
  });
}

/** Unit quaternions, four numbers a sample, for a player that blends them along the shorter arc. */
export function reduceQuaternions(times: ArrayLike<number>, quaternions: ArrayLike<number>, degrees: number): number[] {
  const [a, b, played, wanted] = [newQuat(), newQuat(), newQuat(), newQuat()];
  return fewestKeys(times, (from, to, at, amount) => {
    for (let part = 0; part < 4; part++) {
      a[part] = quaternions[from * 4 + part];
      b[part] = quaternions[to * 4 + part];
      wanted[part] = quaternions[at * 4 + part];
    }
    if (at === from + 1 && angleBetween(a, b) > WIDEST_ARC) return false;
    return angleBetween(slerp(played, a, b, amount), wanted) <= degrees;
  });
}
