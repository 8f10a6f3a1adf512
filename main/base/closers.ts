/** Undoes set-up in reverse order. With `await using`, a failure half way closes what had been opened. */
export class Closers implements AsyncDisposable {
  #closers: (() => unknown)[] = [];

  add(close: () => unknown): void {
    this.#closers.unshift(close);
  }

  /** Hands everything to a new owner, so that leaving the scope closes nothing. */
  move(): Closers {
    const moved = new Closers();
    moved.#closers = this.#closers.splice(0);
    return moved;
  }

  /** Runs every closer even if some fail, and then throws the first failure. */
  async close(): Promise<void> {
    const failures: unknown[] = [];
    for (const close of this.#closers.splice(0)) {
      try {
        await close();
      } catch (error) {
        failures.push(error);
      }
    }
    if (failures.length > 0) throw failures[0];
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}
