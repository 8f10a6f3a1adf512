import type { Clock } from '../../../core/time/clock.ts';
import type { Driver } from './driver.ts';

/** A longer pause is the computer's sleep, which is not made up for. */
const LONGEST_CATCH_UP = 10;

/**
 * Drives a simulator that has no socket. Every beat is performed at its own time, however late the timer is: `time` is
 * seconds since the start, and `arrival` the same instant on the clock.
 */
export function metronome(
  clock: Clock,
  rate: number,
  perform: (time: number, arrival: number) => void,
): Required<Omit<Driver, 'ready'>> {
  const origin = clock.now();
  let beat = 0;
  let performing = false;
  const drain = (): void => {
    if (performing) return;
    const now = clock.now();
    const due = Math.floor((now - origin) * rate + 1e-6);
    beat = Math.max(beat, due - LONGEST_CATCH_UP * rate);
    performing = true;
    try {
      while (beat < due) perform(++beat / rate, Math.min(now, origin + beat / rate));
    } finally {
      performing = false;
    }
  };
  const stop = clock.every(1 / rate, drain);
  return { drain, close: async () => stop() };
}
