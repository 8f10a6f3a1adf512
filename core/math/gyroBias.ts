/** Seconds of readings that are judged together. */
const WINDOW = 0.5;
/** A sensor on a desk wavers by less than this many °/s, and one in a hand by more. */
const STEADY_SPREAD = 0.4;
/** A faster steady reading, in °/s, is always a turn. */
const MAX_BIAS = 3;
/** Once the bias is known, a steady reading that differs from it by more °/s than this is a slow pan. */
const SLOWEST_PAN = 0.15;
/** How much of a still window's error is taken: little, so that easing into a pan does not drag the bias along. */
const FOLLOW = 0.05;
/** After this many steady seconds a reading within `MAX_SHIFT` °/s of the bias, or nearer zero, replaces it. */
const PATIENCE = 30;
const MAX_SHIFT = 1;
/** Stillness ends when the rate, smoothed over this many seconds, is a pan, or one reading exceeds `JOLT` °/s. */
const SMOOTHING = 0.1;
const JOLT = 1.5;

/** Learns what a gyro reads when it is not turning. Rates are in °/s. */
export class GyroBias {
  readonly value = new Float64Array(3);
  known = false;
  /** Whether all that the gyro reads now is bias and noise. */
  still = false;
  readonly #sum = new Float64Array(3);
  readonly #smoothed = new Float64Array(3);
  #squares = 0;
  #seconds = 0;
  #steadySeconds = 0;

  /** The next steady half second gives the bias. */
  relearn(): void {
    this.known = this.still = false;
    this.#startWindow();
  }

  update(gyro: ArrayLike<number>, seconds: number): void {
    let jolt = 0;
    let pan = 0;
    for (let axis = 0; axis < 3; axis++) {
      const rate = gyro[axis] - this.value[axis];
      this.#smoothed[axis] += ((rate - this.#smoothed[axis]) * seconds) / (SMOOTHING + seconds);
      jolt += rate ** 2;
      pan += this.#smoothed[axis] ** 2;
      this.#sum[axis] += gyro[axis] * seconds;
      this.#squares += gyro[axis] ** 2 * seconds;
    }
    if (jolt > JOLT ** 2 || pan > SLOWEST_PAN ** 2) this.still = false;
    this.#seconds += seconds;
    if (this.#seconds < WINDOW) return;
    this.#judgeWindow();
    this.#startWindow();
  }

  #judgeWindow(): void {
    const mean = this.#sum.map((sum) => sum / this.#seconds);
    const size = Math.hypot(...mean);
    const shift = Math.hypot(...mean.map((rate, axis) => rate - this.value[axis]));
    const steady = this.#squares / this.#seconds - size ** 2 < STEADY_SPREAD ** 2 && size < MAX_BIAS;
    this.#steadySeconds = steady && shift >= SLOWEST_PAN ? this.#steadySeconds + this.#seconds : 0;
    const outdated = this.#steadySeconds > PATIENCE && (shift < MAX_SHIFT || size < Math.hypot(...this.value));
    this.still = steady && (!this.known || outdated || shift < SLOWEST_PAN);
    if (!this.still) return;
    const amount = this.known && !outdated ? FOLLOW : 1;
    for (let axis = 0; axis < 3; axis++) this.value[axis] += (mean[axis] - this.value[axis]) * amount;
    if (amount === 1) this.#smoothed.fill(0);
    this.known = true;
  }

  #startWindow(): void {
    this.#sum.fill(0);
    this.#squares = this.#seconds = 0;
  }
}
