import type { Dispose } from '../../core/base/signal.ts';
import type { Clock } from '../../core/time/clock.ts';
import { frameAt, frameToSeconds, type FrameRate } from '../../core/time/frameRate.ts';

/**
 * Beats are counted from the start, so the rate is exact although a system's timers round to milliseconds and run
 * late. Those missed in a stall are passed over, never made up in a burst.
 */
export function startMetronome(clock: Clock, rate: FrameRate, onBeat: () => void): Dispose {
  const origin = clock.now();
  let beat = 0;
  const wait = (): Dispose => {
    const elapsed = clock.now() - origin;
    beat = Math.max(beat, frameAt(elapsed, rate)) + 1;
    return clock.after(frameToSeconds(beat, rate) - elapsed, () => {
      cancel = wait();
      onBeat();
    });
  };
  let cancel = wait();
  return () => cancel();
}
