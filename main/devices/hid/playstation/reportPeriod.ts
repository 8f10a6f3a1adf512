const WINDOW_SECONDS = 1;
const WINDOWS = 7;

/** Times reports by their measured period, a median, so that a stall and the burst after it change nothing. */
export class ReportPeriod {
  readonly #periods: number[] = [];
  #period: number | undefined;
  #windowStart: number | undefined;
  #lastArrival = 0;
  #steps = 0;

  /** The seconds covered by a report whose sequence number is `steps` on from the last. */
  elapsed(steps: number, arrival: number): number {
    const gap = this.#windowStart === undefined ? 0 : arrival - this.#lastArrival;
    const seconds = this.#period === undefined ? gap : this.#period * steps;
    this.#lastArrival = arrival;
    this.#windowStart ??= arrival;
    this.#steps += steps;
    if (arrival - this.#windowStart >= WINDOW_SECONDS && this.#steps > 0) {
      if (this.#periods.push((arrival - this.#windowStart) / this.#steps) > WINDOWS) this.#periods.shift();
      this.#period = [...this.#periods].sort((a, b) => a - b)[(this.#periods.length - 1) >> 1];
      this.#windowStart = arrival;
      this.#steps = 0;
    }
    return seconds;
  }
}
