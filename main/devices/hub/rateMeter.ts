const WINDOW = 1;

/** Measures samples a second. A burst after a silence is measured from its own start. */
export class RateMeter {
  /** When the last sample came. */
  last: number | undefined;
  #start = 0;
  #count = 0;
  #rate = 0;

  note(time: number): void {
    if (this.last === undefined || time - this.last > WINDOW) {
      this.#start = time;
      this.#count = this.#rate = 0;
    } else {
      this.#count++;
    }
    if (time - this.#start >= WINDOW) {
      this.#rate = this.#count / (time - this.#start);
      this.#start = time;
      this.#count = 0;
    }
    this.last = time;
  }

  rate(now: number): number {
    if (this.last === undefined || now - this.last > WINDOW) return 0;
    return Math.round(this.#rate || (this.last > this.#start ? this.#count / (this.last - this.#start) : 0));
  }
}
