/** How many packets back a straggler is recognised. */
const WINDOW = 256;
/** A longer leap forward is a new count, not a loss. */
const MAX_GAP = 10_000;
/** How old, by the console's own clock, a straggler can be. */
const MAX_DELAY_SECONDS = 2;
/** Rising indices in a row, all behind the newest, that prove a restart; more if they look like stragglers. */
const RESTART_RUN = 3;
const STRAGGLER_RUN = 12;
const MAX_RUN_STEP = 8;

export type Order = 'next' | 'restart' | 'duplicate' | 'out-of-order';

/** Puts 32-bit packet indices in order, and tells a console that counts afresh from a network that repeats itself. */
export class Sequence {
  /** How many indices the last `next` skipped. */
  skipped = 0;
  readonly #seen = new Float64Array(WINDOW);
  /** How many indices this count has covered; zero before the first packet. */
  #span = 0;
  #newest = 0;
  #newestTime = 0;
  #run = 0;
  #runEnd = 0;

  reset(): void {
    this.#span = 0;
  }

  /** `next` and `restart` are to be used, the others dropped. `time` is the console's, in seconds. */
  place(index: number, time: number): Order {
    if (this.#span === 0) return this.#begin(index, time, 'next');
    const ahead = (index - this.#newest) | 0;
    if (ahead > MAX_GAP) return this.#begin(index, time, 'restart');
    if (ahead > 0) {
      this.#advance(index, time, ahead);
      return 'next';
    }
    if (ahead === 0) return 'duplicate';

    const age = this.#newestTime - time;
    const justPast = age > 0 && age < MAX_DELAY_SECONDS;
    if (-ahead >= WINDOW && !justPast) return this.#begin(index, time, 'restart');

    const seen = this.#seen[index % WINDOW] === index;
    const fillsGap = !seen && -ahead < this.#span;
    const step = (index - this.#runEnd) | 0;
    if (step !== 0) this.#run = step > 0 && step <= MAX_RUN_STEP ? this.#run + 1 : 1;
    this.#runEnd = index;
    if (this.#run >= (justPast || fillsGap ? STRAGGLER_RUN : RESTART_RUN)) return this.#begin(index, time, 'restart');
    return seen ? 'duplicate' : 'out-of-order';
  }

  #begin(index: number, time: number, order: Order): Order {
    this.#seen.fill(-1);
    this.#span = 0;
    this.#advance(index, time, 1);
    return order;
  }

  #advance(index: number, time: number, ahead: number): void {
    this.skipped = ahead - 1;
    this.#span += ahead;
    this.#seen[index % WINDOW] = this.#newest = this.#runEnd = index;
    this.#newestTime = time;
    this.#run = 0;
  }
}
