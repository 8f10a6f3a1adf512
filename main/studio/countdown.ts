import type { Dispose } from '../../core/base/signal.ts';
import type { Clock } from '../../core/time/clock.ts';

/** Counts whole seconds down to the start of a take. */
export class Countdown {
  /** Null while it is not counting. */
  remaining: number | null = null;
  readonly #clock: Clock;
  readonly #changed: () => void;
  #stop: Dispose | undefined;

  constructor(clock: Clock, changed: () => void) {
    this.#clock = clock;
    this.#changed = changed;
  }

  /** With no seconds to count, `go` runs at once. */
  start(seconds: number, go: (waited: boolean) => void): void {
    if (seconds <= 0) return go(false);
    let left = (this.remaining = Math.ceil(seconds));
    this.#stop = this.#clock.every(1, () => {
      this.remaining = --left;
      if (left > 0) return this.#changed();
      this.cancel();
      go(true);
    });
    this.#changed();
  }

  /** Says whether it was counting. */
  cancel(): boolean {
    if (this.remaining === null) return false;
    this.#stop?.();
    this.remaining = null;
    this.#changed();
    return true;
  }
}
