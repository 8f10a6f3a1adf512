import type { TrackSpec } from '../../../../core/devices/tracks.ts';
import { OrientationFilter } from '../../../../core/math/orientationFilter.ts';
import type { DeviceControls } from '../../kit/driver.ts';
import type { Calibration, WordReader } from './calibration.ts';

export const MOTION_TRACKS: readonly TrackSpec[] = [
  { name: 'Battery', type: 'scalar', min: 0, max: 100, unit: '%', derived: true },
  { name: 'Gyro', type: 'vector', min: -720, max: 720, unit: '°/s', rest: 0, derived: true },
  { name: 'Accel', type: 'vector', min: -4, max: 4, unit: 'g', derived: true },
  { name: 'HPB', type: 'rotation', min: -180, max: 180, unit: '°' },
];

/** Which of a right-handed sensor's axes is the stage's X, Y and Z, and with which sign. */
export interface Mounting {
  axes: readonly number[];
  signs: readonly number[];
}

/** Turns raw sensor words into the `Gyro`, `Accel` and `HPB` tracks. */
export class Motion {
  readonly #filter = new OrientationFilter();
  readonly #gyro = new Float64Array(3);
  readonly #accel = new Float64Array(3);
  readonly #mounting: Mounting;
  readonly #word: WordReader;
  #calibration: Calibration | undefined;

  readonly controls: DeviceControls = {
    recentre: () => this.#filter.recentre(),
    calibrate: () => this.#filter.bias.relearn(),
  };

  constructor(mounting: Mounting, word: WordReader) {
    this.#mounting = mounting;
    this.#word = word;
  }

  get status(): string {
    return this.#filter.bias.known ? 'Bias measured' : 'Put it down for a second to stop drift';
  }

  read(report: Uint8Array, gyroAt: number, accelAt: number, calibration: Calibration, elapsed: number): void {
    if (calibration !== this.#calibration) this.#filter.bias.relearn();
    this.#calibration = calibration;
    for (let index = 0; index < 3; index++) {
      const axis = this.#mounting.axes[index];
      const sign = this.#mounting.signs[index];
      const gyro = calibration.gyro[axis];
      const accel = calibration.accel[axis];
      // The change of hand reverses the sense of every turn. Adding zero turns -0 into 0.
      this.#gyro[index] = (-sign * (this.#word(report, gyroAt + 2 * axis) - gyro.zero)) / gyro.counts + 0;
      this.#accel[index] = (sign * (this.#word(report, accelAt + 2 * axis) - accel.zero)) / accel.counts + 0;
    }
    this.#filter.update(this.#gyro, this.#accel, elapsed);
  }

  /** `at` is where `Gyro` starts. */
  write(values: Float64Array, at: number): void {
    for (let axis = 0; axis < 3; axis++) values[at + axis] = this.#gyro[axis] - this.#filter.bias.value[axis];
    values.set(this.#accel, at + 3);
    this.#filter.writeHpb(values, at + 6);
  }
}
