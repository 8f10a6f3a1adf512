/** What kind of control a variable input is, and so which tracks it has and how its value is scaled. */
import { buttonTrack, type TrackSpec } from '../../../core/devices/tracks.ts';
import { clamp } from '../../../core/math/scalar.ts';
import type { VariableInput } from '../../../native/hid/descriptor.ts';
import { BUTTON_PAGE, isVendorUsage } from '../../../native/hid/usageNames.ts';
import { idOf, pageOf } from '../../../native/hid/usages.ts';

export interface Control {
  tracks: TrackSpec[];
  /** Writes its tracks, which start at `at`. */
  write(value: number, values: Float64Array, at: number): void;
}

const POINTER = 0x1_0001;
const MOUSE = 0x1_0002;
const MULTI_AXIS_CONTROLLER = 0x1_0008;
const HAT = 0x1_0039;
const DIGITIZER_PAGE = 0x0d;
/** Aileron, elevator, rudder and steering. */
const CENTRED_CONTROLS = new Set([0x2_00b0, 0x2_00b8, 0x2_00ba, 0x2_00c8]);
/** Toe brake, trigger, accelerator, brake, clutch, and a pen's two pressures. */
const PRESSED_CONTROLS = new Set([0x2_00bf, 0x2_00c0, 0x2_00c4, 0x2_00c5, 0x2_00c6, 0xd_0030, 0xd_0031]);

/** X to Rz, or Vx to Vno. */
const isAxis = (usage: number): boolean =>
  (usage >= 0x1_0030 && usage <= 0x1_0035) || (usage >= 0x1_0040 && usage <= 0x1_0046);

/** The descriptor does not say what it means. */
export function isOpaque(usage: number): boolean {
  return isVendorUsage(usage) || pageOf(usage) === 0 || idOf(usage) === 0 || usage === POINTER;
}

/** The declared range, or all that the bits can hold when that is empty. */
function rangeOf({ min, max, size }: VariableInput): [number, number] {
  if (min < max) return [min, max];
  return min < 0 ? [-(2 ** (size - 1)), 2 ** (size - 1) - 1] : [0, 2 ** size - 1];
}

function scalar(input: VariableInput, track: Omit<TrackSpec, 'type'>, scale: (value: number) => number): Control {
  const [min, max] = rangeOf(input);
  return {
    tracks: [{ ...track, type: 'scalar' }],
    write(value, values, at) {
      if (!input.hasNull || (value >= min && value <= max)) values[at] = scale(clamp(value, min, max));
      else if (track.rest !== undefined) values[at] = track.rest;
    },
  };
}

/** An unsigned range such as 0 to 255 has two middle values, and devices rest on either: both read 0. */
function centred(min: number, max: number): (value: number) => number {
  const middle = min < 0 && max > 0 ? 0 : (min + max) / 2;
  const [low, high] = [Math.floor(middle), Math.ceil(middle)];
  return (value) => (value > high ? (value - high) / (max - high) : value < low ? (value - low) / (low - min) : 0);
}

function button(input: VariableInput, name: string): Control {
  const [min, max] = rangeOf(input);
  return {
    tracks: [buttonTrack(name)],
    write: (value, values, at) =>
      (values[at] = Number(value !== 0 && !(input.hasNull && (value < min || value > max)))),
  };
}

/** A total loses no step when a reader skips a sample. It is kept in the values, so it outlasts the codec. */
function total(input: VariableInput, name: string): Control {
  const [min, max] = rangeOf(input);
  return {
    tracks: [{ name, type: 'scalar', min: -1000, max: 1000, unit: 'counts' }],
    write(value, values, at) {
      if (!input.hasNull || (value >= min && value <= max)) values[at] += value;
    },
  };
}

/** Positions run clockwise from up. Eight-way hats often declare spare values, which mean centred. */
function hat(input: VariableInput, name: string): Control {
  const [min, max] = rangeOf(input);
  const declared = max - min + 1;
  const positions = declared <= 4 || declared >= 360 ? declared : 8;
  return {
    tracks: [
      ...['Up', 'Right', 'Down', 'Left'].map((way) => buttonTrack(`${name} ${way}`)),
      ...['X', 'Y'].map((axis): TrackSpec => ({ name: `${name} ${axis}`, type: 'scalar', min: -1, max: 1, rest: 0 })),
    ],
    write(value, values, at) {
      values.fill(0, at, at + 6);
      if (value < min || value > max || value - min >= positions) return;
      const eighth = Math.round(((value - min) / positions) * 8) % 8;
      values[at + (eighth >> 1)] = values[at + (((eighth + 1) >> 1) % 4)] = 1;
      values[at + 4] = values[at + 1] - values[at + 3];
      values[at + 5] = values[at] - values[at + 2];
    },
  };
}

export function controlFor(input: VariableInput, name: string): Control {
  const { usage, application } = input;
  const [min, max] = rangeOf(input);
  if (input.size === 1 || (min === 0 && max === 1 && !input.relative)) return button(input, name);
  if (usage === HAT) return hat(input, name);
  // 3D mice flag their axes as relative, yet report deflection.
  if (input.relative && !(application === MULTI_AXIS_CONTROLLER && isAxis(usage))) return total(input, name);
  if (isOpaque(usage)) return scalar(input, { name, min, max }, (value) => value);
  const pointing = application === MOUSE || pageOf(application) === DIGITIZER_PAGE;
  if (CENTRED_CONTROLS.has(usage) || (isAxis(usage) && !pointing)) {
    return scalar(input, { name, min: -1, max: 1, rest: 0 }, centred(min, max));
  }
  const fraction = (value: number): number => (value - min) / (max - min);
  if (PRESSED_CONTROLS.has(usage) || pageOf(usage) === BUTTON_PAGE) {
    return scalar(input, { name, min: 0, max: 1, rest: 0 }, fraction);
  }
  if (min < 0) return scalar(input, { name, min: -1, max: 1 }, centred(min, max));
  return scalar(input, { name, min: 0, max: 1 }, fraction);
}
