import type { Dispose } from '../../../core/base/signal.ts';
import type { Clock } from '../../../core/time/clock.ts';

const BEAT_SECONDS = 0.25;
/** What was sent before this many beats of the timer has been read, however long the thread stood still between them. */
const BEATS = 3;
/** A message that has waited less than this keeps its arrival, which the live stage has not passed yet. */
const PROMPT = 0.01;
/** The most that two clocks of one computer part in a second. */
const DRIFT = 2e-4;

/**
 * For a source on this computer that is read on the engine's thread, and whose messages bear its own time. It works out
 * when a message would have arrived had the thread been free.
 */
export class Backdater {
  readonly close: Dispose;
  readonly #clock: Clock;
  /** Oldest first. */
  readonly #beats: number[];
  /** The clock's time less the source's, by the quickest message. */
  #offset = Infinity;
  #last = -Infinity;

  constructor(clock: Clock) {
    this.#clock = clock;
    this.#beats = Array<number>(BEATS).fill(clock.now());
    this.close = clock.every(BEAT_SECONDS, () => {
      this.#beats.shift();
      this.#beats.push(clock.now());
    });
  }

  /** `sent` is in seconds from any origin. Results never fall, and are never in the future. */
  arrivalOf(sent: number): number {
    const now = this.#clock.now();
    const expected = sent + this.#offset;
    // Before the oldest beat, it is the source's clock that has jumped.
    const believed = expected >= this.#beats[0] && expected < now;
    const time = believed ? Math.min(now, expected + DRIFT * Math.max(0, expected - this.#last)) : now;
    this.#offset = time - sent;
    return (this.#last = now - time < PROMPT ? now : Math.max(time, this.#last));
  }
}
