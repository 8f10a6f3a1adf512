/** Steps are fine for the first five minutes and coarse after that, so that a jump of hours is still quick. */
const FINE = { seconds: 1 / 120, steps: 36_000 };
const COARSE_SECONDS = 0.25;

function stepsTo(seconds: number): number {
  const fine = seconds / FINE.seconds;
  return fine <= FINE.steps ? fine : FINE.steps + (seconds - FINE.steps * FINE.seconds) / COARSE_SECONDS;
}

function secondsTo(steps: number): number {
  return Math.min(steps, FINE.steps) * FINE.seconds + Math.max(0, steps - FINE.steps) * COARSE_SECONDS;
}

/** Sums a speed that changes over the timeline, in fixed steps from an origin, so that the order of asking changes nothing. */
export class ClipClock {
  readonly #origin: number;
  readonly #speedAt: (time: number) => number;
  /** How far it has run at the start of each step. */
  readonly #sums = [0];

  constructor(origin: number, speedAt: (time: number) => number) {
    this.#origin = origin;
    this.#speedAt = speedAt;
  }

  readonly at = (time: number): number => {
    const steps = stepsTo(Math.max(0, time - this.#origin));
    const whole = Math.floor(steps);
    const sums = this.#sums;
    for (let step = sums.length - 1; step <= whole; step++) {
      const [from, to] = [secondsTo(step), secondsTo(step + 1)];
      sums.push(sums[step] + (to - from) * this.#speedAt(this.#origin + (from + to) / 2));
    }
    return sums[whole] + (sums[whole + 1] - sums[whole]) * (steps - whole);
  };

  /** For a live speed, which will be another when the playhead next passes. */
  forgetAfter(time: number): void {
    this.#sums.length = Math.min(this.#sums.length, Math.floor(stepsTo(Math.max(0, time - this.#origin))) + 2);
  }
}
