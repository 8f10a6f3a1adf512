import type { DeviceAction } from '../../../../core/devices/info.ts';
import { buttonTrack, type TrackSpec } from '../../../../core/devices/tracks.ts';
import { clamp } from '../../../../core/math/scalar.ts';
import type { DeviceControls } from '../../kit/driver.ts';
import type { HidCodec, HidDriver, HidIdentity } from '../../kit/hidCodec.ts';
import { assumedModel, knownModel, type SpaceMouseModel } from './models.ts';

const MULTI_AXIS_CONTROLLER = 0x0001_0008;
const REPORT = { motion: 0x01, rotation: 0x02, buttons: 0x03, led: 0x04, battery: 0x17, heldKeys: 0x1c };
/** The declared limit. Older units go past it. */
const FULL_DEFLECTION = 350;

/** Where the tracks start in the packed values. */
const TRANSLATION = 0;
const ROTATION = 3;
const BUTTONS = 6;

const LED_ACTIONS: DeviceAction[] = ['on', 'off'].map((state) => ({
  label: `LED ${state}`,
  command: 'SetDeviceLed',
  args: [state],
}));

function axis(report: Uint8Array, at: number, sign: 1 | -1): number {
  const raw = ((report[at + 1] << 24) >> 16) | report[at];
  return clamp((sign * raw) / FULL_DEFLECTION, -1, 1) + 0;
}

/**
 * The axes are the cap's present deflection, whatever the descriptor claims, and are never accumulated.
 * `Rotation` holds the speeds of heading, pitch and bank that tilting the cap asks for.
 */
class SpaceMouseCodec implements HidCodec {
  readonly name: string;
  readonly tracks: readonly TrackSpec[];
  readonly actions: readonly DeviceAction[];
  readonly #model: SpaceMouseModel;
  /** By button track: its bit in the button report (or -1), and its code in the list of held keys. */
  readonly #keys: { bit: number; code: number }[];
  /** Set once a separate rotation report is seen: a long first report is then only padded, as Windows does. */
  #split = false;
  #bits = 0;
  readonly #heldCodes = new Uint16Array(6);
  #battery: number | undefined;

  constructor(model: SpaceMouseModel) {
    const keys = [
      ...model.buttons.flatMap((name, bit) => (name ? [{ name, bit, code: bit + 1 }] : [])),
      ...[...(model.listedKeys ?? [])].map(([code, name]) => ({ name, bit: -1, code })),
    ];
    this.name = model.name;
    this.#model = model;
    this.#keys = keys;
    this.actions = model.noLed ? [] : LED_ACTIONS;
    this.tracks = [
      { name: 'Translation', type: 'vector', min: -1, max: 1, rest: 0 },
      { name: 'Rotation', type: 'vector', min: -1, max: 1, rest: 0 },
      ...keys.map(({ name }) => buttonTrack(name)),
      ...(model.wireless
        ? [{ name: 'Battery', type: 'scalar', min: 0, max: 100, unit: '%', derived: true } as const]
        : []),
    ];
  }

  decode(report: Uint8Array, values: Float64Array): boolean {
    const id = report[0];
    if (id === REPORT.motion && report.length >= 7) {
      values[TRANSLATION] = axis(report, 1, 1);
      values[TRANSLATION + 1] = axis(report, 5, -1);
      values[TRANSLATION + 2] = axis(report, 3, -1);
      if (report.length >= 13 && !this.#split) this.#readRotation(report, 7, values);
    } else if (id === REPORT.rotation && report.length >= 7) {
      this.#split = true;
      this.#readRotation(report, 1, values);
    } else if (id === REPORT.buttons && report.length >= 2) {
      this.#bits = report[1] | (report[2] << 8) | (report[3] << 16) | (report[4] << 24);
      this.#writeButtons(values);
    } else if (id === REPORT.heldKeys && this.#model.listedKeys && report.length >= 13) {
      for (let slot = 0; slot < 6; slot++) this.#heldCodes[slot] = report[1 + 2 * slot] | (report[2 + 2 * slot] << 8);
      this.#writeButtons(values);
    } else if (id === REPORT.battery && this.#model.wireless && report.length >= 2) {
      values[BUTTONS + this.#keys.length] = this.#battery = Math.min(100, report[1]);
    } else {
      return false;
    }
    return true;
  }

  details(): Record<string, string> {
    return this.#battery === undefined ? {} : { Battery: `${this.#battery} %` };
  }

  controls(write: (report: Uint8Array) => void): DeviceControls {
    return this.#model.noLed ? {} : { setLed: (on) => write(Uint8Array.of(REPORT.led, Number(on))) };
  }

  #readRotation(report: Uint8Array, at: number, values: Float64Array): void {
    values[ROTATION] = axis(report, at + 4, 1);
    values[ROTATION + 1] = axis(report, at, -1);
    values[ROTATION + 2] = axis(report, at + 2, 1);
  }

  /** One press may come in both reports, so a key is down while either says so. */
  #writeButtons(values: Float64Array): void {
    this.#keys.forEach(({ bit, code }, index) => {
      values[BUTTONS + index] = Number((bit >= 0 && (this.#bits >>> bit) & 1) || this.#heldCodes.includes(code));
    });
  }
}

/** A receiver has several interfaces under one id, and only the multi-axis one speaks for the cap. */
function modelOf({ vendorId, productId, name, usages }: HidIdentity): SpaceMouseModel | undefined {
  const multiAxis = usages.includes(MULTI_AXIS_CONTROLLER);
  if (!multiAxis && usages.length > 0) return undefined;
  return knownModel(vendorId, productId) ?? (multiAxis ? assumedModel(vendorId, productId, name) : undefined);
}

export const spaceMouseDriver: HidDriver = {
  matches: (identity) => modelOf(identity) !== undefined,
  create: (identity) => new SpaceMouseCodec(modelOf(identity) as SpaceMouseModel),
};
