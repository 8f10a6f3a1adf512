import type { Clock } from '../../core/time/clock.ts';

const RESTARTS = 3;
const WITHIN_SECONDS = 60;

/** Returns a function to call after each crash, which says whether one more restart is worth trying. */
export function restartLimit(clock: Clock): () => boolean {
  let crashes: number[] = [];
  return () => {
    crashes = [...crashes.filter((time) => clock.now() - time < WITHIN_SECONDS), clock.now()];
    return crashes.length <= RESTARTS;
  };
}
