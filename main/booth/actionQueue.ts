import type { Dispose } from '../../core/base/signal.ts';
import type { Clock } from '../../core/time/clock.ts';

/** The seconds for which a slow action may hold up those of other controls. */
export const PATIENCE = 0.1;
export const MAX_WAITING = 100;

interface Entry {
  owner: object;
  /** Never rejects. */
  run: () => Promise<void>;
}

/** Runs actions in the order of firing, never inside the call that adds one. One owner's never overlap. */
export class ActionQueue {
  readonly #clock: Clock;
  readonly #busy = new Set<object>();
  #waiting: Entry[] = [];
  #holding: { entry: Entry; stop: Dispose } | undefined;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** With `replace` it takes the place of its owner's waiting action. False if the owner has too many waiting. */
  add(entry: Entry, replace: boolean): boolean {
    const own = this.#waiting.filter(({ owner }) => owner === entry.owner);
    if (replace && own.length > 0) own[own.length - 1].run = entry.run;
    else if (own.length >= MAX_WAITING) return false;
    else this.#waiting.push(entry);
    queueMicrotask(() => this.#next());
    return true;
  }

  /** Drops the waiting actions of all other owners. */
  keep(owners: ReadonlySet<object>): void {
    this.#waiting = this.#waiting.filter(({ owner }) => owners.has(owner));
  }

  close(): void {
    this.#waiting = [];
    this.#letGo();
  }

  #next(): void {
    if (this.#holding) return;
    const index = this.#waiting.findIndex(({ owner }) => !this.#busy.has(owner));
    if (index < 0) return;
    const [entry] = this.#waiting.splice(index, 1);
    this.#busy.add(entry.owner);
    this.#holding = { entry, stop: this.#clock.after(PATIENCE, () => this.#letGo()) };
    void entry.run().then(() => {
      this.#busy.delete(entry.owner);
      if (this.#holding?.entry === entry) this.#letGo();
      else this.#next();
    });
  }

  #letGo(): void {
    this.#holding?.stop();
    this.#holding = undefined;
    this.#next();
  }
}
