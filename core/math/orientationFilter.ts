import { GyroBias } from './gyroBias.ts';
import { hpbFromQuat, multiplyQuat, newQuat, normaliseQuat, quatFromHpb, rotateVector } from './rotation.ts';
import { clamp, DEGREES, RADIANS, type Numbers } from './scalar.ts';

/** The time constant, in seconds, with which gravity corrects pitch and bank. */
const LEVELLING = 3;
/** An acceleration this many g from 1 says nothing about which way is up. */
const GRAVITY_TOLERANCE = 0.2;
/** One reading does not speak for a longer gap, in seconds. */
const MAX_STEP = 0.1;

/** Fuses a gyro and an accelerometer. Gravity keeps pitch and bank true; heading is relative to the last recentring. */
export class OrientationFilter {
  readonly bias = new GyroBias();
  readonly #orientation = newQuat();
  readonly #turn = newQuat();
  readonly #vector = new Float64Array(3);
  #levelled = false;

  /**
   * Both readings are finite and in the sensor's frame, with the stage's axes. `gyro` is in °/s: X pitches, Y turns
   * and Z banks. `accel` is in g, and +1 on Y when level. `elapsed` is the seconds since the previous reading.
   */
  update(gyro: ArrayLike<number>, accel: ArrayLike<number>, elapsed: number): void {
    const seconds = clamp(elapsed, 0, MAX_STEP);
    const trust = 1 - Math.abs(Math.hypot(accel[0], accel[1], accel[2]) - 1) / GRAVITY_TOLERANCE;
    this.bias.update(gyro, seconds);
    if (!this.bias.still) this.#integrate(gyro, seconds);
    if (trust <= 0) return;
    if (this.#levelled) this.#level(accel, (trust * seconds) / LEVELLING);
    else this.#startFrom(accel);
  }

  /** Makes the present heading zero. */
  recentre(): void {
    hpbFromQuat(this.#vector, 0, this.#orientation);
    this.#vector[0] = 0;
    quatFromHpb(this.#orientation, this.#vector);
  }

  writeHpb(out: Numbers, at: number): void {
    hpbFromQuat(out, at, this.#orientation);
  }

  #startFrom(up: ArrayLike<number>): void {
    const pitch = Math.atan2(-up[2], Math.hypot(up[0], up[1]));
    quatFromHpb(this.#orientation, [0, pitch * DEGREES, Math.atan2(up[0], up[1]) * DEGREES]);
    this.#levelled = true;
  }

  #integrate(gyro: ArrayLike<number>, seconds: number): void {
    const rate = this.#vector;
    for (let axis = 0; axis < 3; axis++) rate[axis] = gyro[axis] - this.bias.value[axis];
    this.#setTurn(rate[0], rate[1], rate[2], Math.hypot(rate[0], rate[1], rate[2]) * seconds * RADIANS);
    normaliseQuat(multiplyQuat(this.#orientation, this.#orientation, this.#turn));
  }

  /** Turns about a horizontal axis, which leaves the heading alone. */
  #level(accel: ArrayLike<number>, amount: number): void {
    const up = this.#vector;
    rotateVector(up, 0, this.#orientation, accel);
    this.#setTurn(-up[2], 0, up[0], Math.atan2(Math.hypot(up[0], up[2]), up[1]) * amount);
    normaliseQuat(multiplyQuat(this.#orientation, this.#turn, this.#orientation));
  }

  #setTurn(x: number, y: number, z: number, radians: number): void {
    const length = Math.hypot(x, y, z);
    const scale = length > 1e-12 ? Math.sin(radians / 2) / length : 0;
    this.#turn[0] = x * scale;
    this.#turn[1] = y * scale;
    this.#turn[2] = z * scale;
    this.#turn[3] = scale === 0 ? 1 : Math.cos(radians / 2);
  }
}
