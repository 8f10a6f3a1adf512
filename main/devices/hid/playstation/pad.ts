import { trackLayout, trackWidth, type TrackSpec } from '../../../../core/devices/tracks.ts';
import type { Clock } from '../../../../core/time/clock.ts';
import type { DeviceControls } from '../../kit/driver.ts';
import type { HidCodec } from '../../kit/hidCodec.ts';
import { Crc, hasValidCrc, int16, unsigned } from './bytes.ts';
import { PAD_NOMINAL, readPadCalibration, type Calibration } from './calibration.ts';
import { WrappingCounter } from './counter.ts';
import { ACTIONS, effectControls } from './effects.ts';
import { Motion } from './motion.ts';
import type { PadModel } from './padModels.ts';
import { padTracks, readBasics, readExtras } from './padTracks.ts';

const USB_LENGTH = 64;
const BLUETOOTH_LENGTH = 78;
const BLUETOOTH_FEATURE_LENGTH = 41;
const SHORT = { length: 10, triggers: 8, buttons: 5 };
/** The pad's +Z points at the player. */
const MOUNTING = { axes: [0, 1, 2], signs: [1, 1, -1] };

type Link = 'USB' | 'Bluetooth' | 'Bluetooth, without motion' | 'No controller on the adaptor';

/** A DualShock 4 or DualSense. Any kind of report may follow any other. */
export class PadCodec implements HidCodec {
  readonly name: string;
  readonly tracks: readonly TrackSpec[];
  readonly features: PadModel['features'];
  readonly actions = ACTIONS;
  lost = 0;
  readonly #model: PadModel;
  readonly #offsets: number[];
  readonly #batteryAt: number;
  readonly #motion = new Motion(MOUNTING, int16);
  readonly #counter: WrappingCounter;
  readonly #time: WrappingCounter;
  #link: Link | undefined;
  #lastArrival = 0;
  #batteryByte: number | undefined;
  #calibration: Calibration | undefined;
  /** Over Bluetooth only one with a good checksum is believed. */
  #checkedCalibration: Calibration | undefined;

  constructor(model: PadModel) {
    this.#model = model;
    this.name = model.name;
    this.features = model.features;
    this.tracks = padTracks(model);
    this.#offsets = trackLayout(this.tracks).offsets;
    this.#batteryAt = this.#offsets[this.tracks.findIndex(({ name }) => name === 'Battery')];
    this.#counter = new WrappingCounter(model.counter.bits);
    this.#time = new WrappingCounter(8 * model.time.size);
  }

  takeFeature(report: Uint8Array): void {
    const calibration = this.features.some(({ id }) => id === report[0]) ? readPadCalibration(report) : undefined;
    if (!calibration) return;
    this.#calibration ??= calibration;
    if (hasValidCrc(report, BLUETOOTH_FEATURE_LENGTH, Crc.feature)) this.#checkedCalibration = calibration;
  }

  decode(report: Uint8Array, values: Float64Array, arrival: number): boolean {
    const link = this.#linkOf(report);
    if (!link) return false;
    const changed = link !== this.#link;
    this.#link = link;
    if (changed) this.#restart(values);
    if (link === 'No controller on the adaptor') return changed;
    if (link === 'Bluetooth, without motion') readBasics(values, report, SHORT, 0);
    else this.#readFull(report, values, link === 'USB' ? 0 : this.#model.bluetooth.shift, arrival);
    return true;
  }

  details(): Record<string, string> {
    if (!this.#link) return {};
    if (this.#batteryByte === undefined) return { Connection: this.#link };
    const { percent, state } = this.#model.readBattery(this.#batteryByte);
    return {
      Connection: this.#model.adaptor ? 'Wireless adaptor' : this.#link,
      Battery: percent === undefined ? state : `${percent}%, ${state}`,
      Calibration: this.#factoryCalibration ? 'Factory' : 'Nominal',
      Gyro: this.#motion.status,
    };
  }

  controls(write: (report: Uint8Array) => void, clock: Clock): DeviceControls & { close(): void } {
    const output = this.#model.output();
    const effects = effectControls(clock, (wanted) => {
      for (const report of output(wanted, this.#link?.startsWith('Bluetooth') ?? false)) write(report);
    });
    return { ...this.#motion.controls, ...effects };
  }

  get #factoryCalibration(): Calibration | undefined {
    return this.#link === 'USB' ? this.#calibration : this.#checkedCalibration;
  }

  #linkOf(report: Uint8Array): Link | undefined {
    const { adaptor, bluetooth } = this.#model;
    if (report[0] === 0x01) {
      if (report.length === USB_LENGTH) return adaptor && report[31] & 0x04 ? 'No controller on the adaptor' : 'USB';
      return report.length >= SHORT.length ? 'Bluetooth, without motion' : undefined;
    }
    const isFull = report[0] >= bluetooth.firstId && report[0] <= bluetooth.lastId;
    if (!isFull || (report[1] & bluetooth.inputFlag) !== bluetooth.inputFlag) return undefined;
    // Each further id carries 64 more bytes of sound, up to the longest report, and ends with the checksum.
    const declared = Math.min(BLUETOOTH_LENGTH + 64 * (report[0] - bluetooth.firstId), 547);
    const sound = hasValidCrc(report, BLUETOOTH_LENGTH, Crc.input) || hasValidCrc(report, declared, Crc.input);
    return sound ? 'Bluetooth' : undefined;
  }

  /** The new kind of report may never mention what the old kind left pressed. */
  #restart(values: Float64Array): void {
    this.#counter.reset();
    this.#time.reset();
    this.#batteryByte = undefined;
    this.tracks.forEach(({ type, rest }, index) => {
      const at = this.#offsets[index];
      if (type === 'button' || rest !== undefined) values.fill(0, at, at + trackWidth(type));
    });
  }

  #readFull(report: Uint8Array, values: Float64Array, shift: number, arrival: number): void {
    const model = this.#model;
    readBasics(values, report, model, shift);
    readExtras(values, report, model, shift);
    this.#batteryByte = report[model.battery + shift];
    values[this.#batteryAt] = model.readBattery(this.#batteryByte).percent ?? values[this.#batteryAt];

    const steps = this.#counter.advance(report[model.counter.at + shift] >> (8 - model.counter.bits));
    this.lost += Math.max(0, steps - 1);
    const stamp = unsigned(report, model.time.at + shift, model.time.size);
    const ticks = this.#time.advance(stamp);
    // A pad that leaves its time at zero is timed by arrival.
    const untimed = stamp === 0 && ticks === 0 && steps > 0;
    const elapsed = untimed ? arrival - this.#lastArrival : ticks * model.time.tick;
    this.#lastArrival = arrival;
    const gyroAt = model.gyro + shift;
    this.#motion.read(report, gyroAt, gyroAt + 6, this.#factoryCalibration ?? PAD_NOMINAL, elapsed);
    this.#motion.write(values, this.#batteryAt + 1);
  }
}
