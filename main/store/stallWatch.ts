import type { Dispose } from '../../core/base/signal.ts';
import { systemClock } from '../base/systemClock.ts';

/** How long a disk may give no sign of life before it counts as hanging. */
export const STALL_SECONDS = 3;
const TICK_SECONDS = 0.25;

/**
 * Calls back once, when `progress` has not changed for `seconds`. A disk keeps real time whichever clock drives the
 * studio. Ticks are counted, so that a computer that slept is not taken for a disk that hangs.
 */
export function watchForStall(seconds: number, onStall: () => void, progress = (): number => 0): Dispose {
  let [seen, waited] = [progress(), 0];
  const stop = systemClock.every(TICK_SECONDS, () => {
    const now = progress();
    [seen, waited] = [now, now === seen ? waited + TICK_SECONDS : 0];
    if (waited < seconds) return;
    stop();
    onStall();
  });
  return stop;
}
