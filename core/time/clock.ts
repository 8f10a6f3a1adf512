import type { Dispose } from '../base/signal.ts';

/** The only source of time and timers. All times are seconds. */
export interface Clock {
  /** Monotonic, from an arbitrary origin. */
  now(): number;
  /** Milliseconds since 1970, for dates that people read. Never for measuring. */
  date(): number;
  after(seconds: number, callback: () => void): Dispose;
  every(seconds: number, callback: () => void): Dispose;
}

interface Timer {
  due: number;
  run: () => void;
}

/** A clock that moves only when told to, for tests and offline work. */
export class ManualClock implements Clock {
  #now = 0;
  readonly #timers = new Set<Timer>();

  now(): number {
    return this.#now;
  }

  date(): number {
    return Date.UTC(2026, 0, 1) + Math.round(this.#now * 1000);
  }

  /** How many timers are waiting: zero once every owner has closed. */
  get pendingTimers(): number {
    return this.#timers.size;
  }

  after(seconds: number, callback: () => void): Dispose {
    const timer: Timer = {
      due: this.#now + Math.max(0, seconds),
      run: () => {
        this.#timers.delete(timer);
        callback();
      },
    };
    return this.#add(timer);
  }

  every(seconds: number, callback: () => void): Dispose {
    const start = this.#now;
    let count = 1;
    const timer: Timer = {
      due: start + seconds,
      run: () => {
        timer.due = start + ++count * seconds;
        callback();
      },
    };
    return this.#add(timer);
  }

  advance(seconds: number): void {
    this.advanceTo(this.#now + seconds);
  }

  /** Runs every timer that falls due on the way, each at its own time. */
  advanceTo(time: number): void {
    for (;;) {
      let next: Timer | undefined;
      for (const timer of this.#timers) if (timer.due <= time && (!next || timer.due < next.due)) next = timer;
      if (!next) break;
      this.#now = Math.max(this.#now, next.due);
      next.run();
    }
    this.#now = Math.max(this.#now, time);
  }

  #add(timer: Timer): Dispose {
    this.#timers.add(timer);
    return () => void this.#timers.delete(timer);
  }
}
