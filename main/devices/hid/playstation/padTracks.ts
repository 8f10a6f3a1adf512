/** A pad's sticks, buttons and touch points. The first tracks have the names that every gamepad shares. */
import { buttonTrack, type TrackSpec } from '../../../../core/devices/tracks.ts';
import { clamp } from '../../../../core/math/scalar.ts';
import { unsigned } from './bytes.ts';
import { MOTION_TRACKS } from './motion.ts';
import type { PadModel } from './padModels.ts';

/** Bits of the three button bytes, read as one number. */
const BUTTONS = { Cross: 5, Circle: 6, Square: 4, Triangle: 7, L1: 8, R1: 9, L2: 10, R2: 11, L3: 14, R3: 15 };
const SYSTEM_BUTTONS = { Select: 12, Start: 13, Home: 16 };
const BUTTON_BITS = Object.values({ ...BUTTONS, ...SYSTEM_BUTTONS });
const TOUCHPAD_BIT = 17;
/** For each direction, a bit for each position of the hat that includes it. */
const HAT = { Up: 0b1000_0011, Down: 0b0011_1000, Left: 0b1110_0000, Right: 0b0000_1110 };
const HAT_MASKS = Object.values(HAT);
const TOUCH_WIDTH = 1920;

const axis = (name: string): TrackSpec => ({ name, type: 'scalar', min: -1, max: 1 });

const BASIC_TRACKS: readonly TrackSpec[] = [
  ...['LeftX', 'LeftY', 'RightX', 'RightY'].map((name) => ({ ...axis(name), rest: 0 })),
  ...['LeftTrigger', 'RightTrigger'].map((name) => ({ ...axis(name), min: 0, rest: 0 })),
  ...Object.keys({ ...BUTTONS, ...SYSTEM_BUTTONS, ...HAT }).map(buttonTrack),
  buttonTrack('Touchpad'),
];

export function padTracks(model: PadModel): TrackSpec[] {
  return [
    ...BASIC_TRACKS,
    ...Object.keys(model.extraButtons).map(buttonTrack),
    ...['Touch1', 'Touch2'].flatMap((name) => [buttonTrack(name), axis(`${name}X`), axis(`${name}Y`)]),
    ...MOTION_TRACKS,
  ];
}

/** What short and full reports both have. `shift` is added to every offset. */
export function readBasics(
  values: Float64Array,
  report: Uint8Array,
  layout: Pick<PadModel, 'triggers' | 'buttons'>,
  shift: number,
): void {
  let at = 0;
  for (; at < 4; at++) {
    const offCentre = report[1 + shift + at] - 128;
    values[at] = ((at % 2 ? -1 : 1) * offCentre) / (offCentre < 0 ? 128 : 127) + 0;
  }
  values[at++] = report[layout.triggers + shift] / 255;
  values[at++] = report[layout.triggers + shift + 1] / 255;
  const pressed = unsigned(report, layout.buttons + shift, 3);
  for (const bit of BUTTON_BITS) values[at++] = (pressed >> bit) & 1;
  for (const mask of HAT_MASKS) values[at++] = (mask >> (pressed & 0x0f)) & 1;
  values[at] = (pressed >> TOUCHPAD_BIT) & 1;
}

/** The further buttons and the touch points of a full report. A point holds where the finger left it. */
export function readExtras(values: Float64Array, report: Uint8Array, model: PadModel, shift: number): void {
  let at = BASIC_TRACKS.length;
  for (const bit of Object.values(model.extraButtons)) values[at++] = (report[model.buttons + shift + 2] >> bit) & 1;
  for (let point = 0; point < 2; point++, at += 3) {
    const from = model.touch + shift + 4 * point;
    values[at] = report[from] & 0x80 ? 0 : 1;
    if (!values[at]) continue;
    const place = unsigned(report, from + 1, 3);
    values[at + 1] = clamp((2 * (place & 0xfff)) / (TOUCH_WIDTH - 1) - 1, -1, 1);
    values[at + 2] = clamp(1 - (2 * (place >> 12)) / (model.touchHeight - 1), -1, 1);
  }
}
