/**
 * The 1€ filter of Casiez, Roussel and Vogel, in continuous time. Its smoothed speed is how far the input has run ahead
 * of a slow follower, so that lead shrinks by a known share in a step, and the cut-off can be integrated exactly.
 */
import { ELAPSED } from './nodeType.ts';

const TAU = 2 * Math.PI;
/** Hz, the value that the paper recommends. */
const SPEED_CUTOFF = 1;
/** An elapsed time and its share, which all the filters of a run need. */
const lastShare = new Float64Array(2);

/** How much of the way to the input the follower goes in this step. */
export function followerShare(v: Float64Array): number {
  if (lastShare[0] !== v[ELAPSED]) {
    lastShare[0] = v[ELAPSED];
    lastShare[1] = 1 - Math.exp(-TAU * SPEED_CUTOFF * v[ELAPSED]);
  }
  return lastShare[1];
}

/** The same for the output. `caughtUp` is the follower's share. */
export function outputShare(v: Float64Array, cutoff: number, beta: number, lead: number, caughtUp: number): number {
  return 1 - Math.exp(-TAU * (Math.max(0, v[cutoff]) * v[ELAPSED] + Math.max(0, v[beta]) * lead * caughtUp));
}
