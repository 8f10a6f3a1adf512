import { buttonTrack, type TrackSpec } from '../../../../core/devices/tracks.ts';
import type { Clock } from '../../../../core/time/clock.ts';
import type { DeviceControls } from '../../kit/driver.ts';
import type { HidCodec } from '../../kit/hidCodec.ts';
import { unsigned } from './bytes.ts';
import { readMoveCalibration, type Calibration } from './calibration.ts';
import { WrappingCounter } from './counter.ts';
import { ACTIONS, effectControls } from './effects.ts';
import { Motion, MOTION_TRACKS } from './motion.ts';
import type { MoveModel } from './moveModels.ts';
import { ReportPeriod } from './reportPeriod.ts';

/** Bits of bytes 1 to 4, read as one number. The names are a Move.me gem's, so either can stand in for the other. */
const BUTTONS = { Move: 30, T: 31, Triangle: 12, Circle: 13, Cross: 14, Square: 15, Start: 3, Select: 0, Home: 16 };
const BUTTON_BITS = Object.values(BUTTONS);
const TRACKS: readonly TrackSpec[] = [
  ...Object.keys(BUTTONS).map(buttonTrack),
  { name: 'TPressure', type: 'scalar', min: 0, max: 255, rest: 0 },
  ...MOTION_TRACKS,
];
const INPUT = { id: 0x01, length: 44, sequence: 4, trigger: 5, battery: 12, accel: 13, gyro: 25 };
const CALIBRATION = { id: 0x10, length: 49 };
const CHARGING = 0xee;
const CHARGED = 0xef;
/** Takes the sensor's +Y to point at the sphere and its +Z out of the buttons. */
const MOUNTING = { axes: [0, 2, 1], signs: [1, 1, 1] };

/** A PS Move. It sends input over Bluetooth only, and no position. */
export class MoveCodec implements HidCodec {
  readonly name = 'PS Move';
  readonly tracks = TRACKS;
  readonly actions = ACTIONS;
  readonly features: readonly { id: number; length: number }[];
  lost = 0;
  readonly #model: MoveModel;
  readonly #motion: Motion;
  readonly #sequence = new WrappingCounter(4);
  readonly #period = new ReportPeriod();
  readonly #blocks = new Map<number, Uint8Array>();
  #calibration: Calibration | undefined;
  #battery: string | undefined;

  constructor(model: MoveModel) {
    this.#model = model;
    this.#motion = new Motion(MOUNTING, model.word);
    this.features = model.calibration.blocks.map(() => CALIBRATION);
  }

  takeFeature(report: Uint8Array): void {
    if (report[0] !== CALIBRATION.id || report.length < CALIBRATION.length) return;
    this.#blocks.set(report[1], Uint8Array.from(report.subarray(0, CALIBRATION.length)));
    this.#calibration = readMoveCalibration(this.#blocks, this.#model);
  }

  decode(report: Uint8Array, values: Float64Array, arrival: number): boolean {
    if (report[0] !== INPUT.id || report.length < INPUT.length) return false;
    const { samples, nominal } = this.#model;
    const pressed = unsigned(report, 1, 4);
    let at = 0;
    for (const bit of BUTTON_BITS) values[at++] = (pressed >>> bit) & 1;
    values[at++] = report[INPUT.trigger + samples - 1];
    this.#readBattery(report[INPUT.battery], values, at++);

    const steps = this.#sequence.advance(report[INPUT.sequence] & 0x0f);
    this.lost += Math.max(0, steps - 1);
    const elapsed = this.#period.elapsed(steps, arrival) / samples;
    for (let shift = 0; shift < 6 * samples; shift += 6)
      this.#motion.read(report, INPUT.gyro + shift, INPUT.accel + shift, this.#calibration ?? nominal, elapsed);
    this.#motion.write(values, at);
    return true;
  }

  details(): Record<string, string> {
    if (!this.#battery) return { Connection: 'No input yet. A PS Move sends it over Bluetooth only.' };
    return {
      Battery: this.#battery,
      Calibration: this.#calibration ? 'Factory' : 'Estimated: turns may read too large or small',
      Gyro: this.#motion.status,
    };
  }

  controls(write: (report: Uint8Array) => void, clock: Clock): DeviceControls & { close(): void } {
    const effects = effectControls(clock, ({ rumble, color = [0, 0, 0] }) =>
      write(Uint8Array.of(0x06, 0, ...color, 0, rumble, 0, 0)),
    );
    return { ...this.#motion.controls, ...effects };
  }

  /** It gives no level while it charges, so the track holds. */
  #readBattery(level: number, values: Float64Array, at: number): void {
    if (level <= 5 || level === CHARGED) values[at] = Math.min(20 * level, 100);
    this.#battery = level === CHARGING ? 'Charging' : `${values[at]}%`;
  }
}
