import { LONGEST_HOLD_SECONDS } from '../devices/sample.ts';

/** Intervals that must be seen before the rate is known, and the most that it is averaged over. */
const LEAST_INTERVALS = 10;
const MOST_INTERVALS = 512;
/** Samples that come more seldom than this are events, and have no rate to go by. */
const LONGEST_INTERVAL = 0.25;
/** A sample that follows the last by less than this share of the interval is part of a burst. */
export const BUNCHED = 0.75;
/** After this many samples in a row at an ordinary pace, no more of a burst is to come. */
const SETTLED_SAMPLES = 3;
/** However uneven a stream is, a count that is out by more seconds than this does not fit. */
const LOOSEST_FIT = 0.01;

/**
 * `usual`: its arrival is its time. `doubtful`: it follows a silence, and may have been held up. `fitted`: it is on
 * time, and the doubtful ones before it are just as many as the silence lacked.
 */
export type Beat = 'usual' | 'doubtful' | 'fitted';

/** Follows the rate of a steady stream that has no stamps, to tell samples that were held up from those that were lost. */
export class Cadence {
  /** The arrival of the last sample before the doubtful ones. */
  silentFrom = 0;
  #last = -Infinity;
  #interval = 0;
  /** The mean distance of an interval from the usual one. */
  #jitter = 0;
  #known = 0;
  #doubted = 0;
  #unhurried = 0;
  #slow = 0;

  reset(): void {
    this.#last = -Infinity;
    this.#known = this.#doubted = this.#slow = this.#interval = this.#jitter = 0;
  }

  note(arrival: number): Beat {
    const waited = arrival - this.#last;
    if (waited > LONGEST_HOLD_SECONDS) this.reset();
    const first = this.#last === -Infinity;
    this.#last = arrival;
    if (first) return 'usual';
    const paced = this.#known >= LEAST_INTERVALS && this.#interval <= LONGEST_INTERVAL;
    const long = paced && waited > 1.5 * this.#interval + 3 * this.#jitter;
    this.#slow = long ? this.#slow + 1 : 0;
    // Nothing but silences: the stream has slowed.
    if (this.#slow > SETTLED_SAMPLES) this.#known = this.#doubted = this.#slow = 0;
    else if (this.#doubted > 0) return this.#judge(arrival, waited);
    else if (long) return this.#doubt(arrival - waited);
    const weight = 1 / Math.min(++this.#known, MOST_INTERVALS);
    this.#interval += (waited - this.#interval) * weight;
    this.#jitter += (Math.abs(waited - this.#interval) - this.#jitter) * weight;
    return 'usual';
  }

  #doubt(silentFrom: number): Beat {
    this.silentFrom = silentFrom;
    this.#doubted = 1;
    this.#unhurried = 0;
    return 'doubtful';
  }

  #judge(arrival: number, waited: number): Beat {
    const interval = this.#interval;
    const count = ++this.#doubted;
    const lacking = arrival - this.silentFrom - count * interval;
    const unsure = 3 * this.#jitter * (1 + count / Math.min(this.#known, MOST_INTERVALS));
    const allowed = Math.max(interval / 2, Math.min(unsure, LOOSEST_FIT));
    this.#unhurried = waited < BUNCHED * interval ? 0 : this.#unhurried + 1;
    const fits = this.#unhurried > 0 && Math.abs(lacking) <= allowed;
    if (!fits && this.#unhurried < SETTLED_SAMPLES && arrival - this.silentFrom <= LONGEST_HOLD_SECONDS)
      return 'doubtful';
    this.#doubted = 0;
    return fits ? 'fitted' : 'usual';
  }
}
