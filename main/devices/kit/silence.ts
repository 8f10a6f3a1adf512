import type { Dispose } from '../../../core/base/signal.ts';
import type { Clock } from '../../../core/time/clock.ts';

const TICK = 0.25;

export interface SilenceWatch {
  /** The silence starts again. */
  heard(): void;
  stop: Dispose;
}

/**
 * Calls back once for each silence that lasts so long, to within a quarter of a second. It counts a timer's ticks and not
 * the time, so that a pause of this thread or process is not blamed on the sender.
 */
export function watchSilence(clock: Clock, seconds: number, silent: () => void): SilenceWatch {
  const patience = Math.ceil(seconds / TICK);
  let ticks = 0;
  return { heard: () => void (ticks = 0), stop: clock.every(TICK, () => ++ticks === patience && silent()) };
}
