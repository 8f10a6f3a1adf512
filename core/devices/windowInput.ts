/** The keyboard, mouse and gamepads of a window: what it sends, and the tracks that they become. */
import { z } from 'zod';
import { buttonTrack, type TrackSpec } from './tracks.ts';

export const WINDOW_KIND = 'window';
/** A notification on the WebSocket, whose one parameter is a `WindowInput`. */
export const INPUT = 'rpc.input';
/** A window that is flying or has a gamepad repeats its state at least this often. */
export const HEARTBEAT_SECONDS = 0.25;
export const MAX_GAMEPADS = 16;
export const MAX_AXES = 32;
export const MAX_BUTTONS = 128;
export const MAX_ID_LENGTH = 256;

/** For each component of `Translation` and then `Rotation`, the physical keys that make it 1 and -1. */
export const AXIS_KEYS = [
  ['KeyD', 'KeyA'],
  ['KeyE', 'KeyQ'],
  ['KeyW', 'KeyS'],
  ['ArrowRight', 'ArrowLeft'],
  ['ArrowDown', 'ArrowUp'],
  ['KeyZ', 'KeyC'],
] as const;

/** By track, the physical keys that press it. `Mouse0` is `MouseEvent.button` 0. */
export const BUTTON_KEYS: Readonly<Record<string, readonly string[]>> = {
  Fast: ['ShiftLeft', 'ShiftRight'],
  MouseLeft: ['Mouse0'],
  MouseMiddle: ['Mouse1'],
  MouseRight: ['Mouse2'],
  Space: ['Space'],
  R: ['KeyR'],
  F: ['KeyF'],
  ...Object.fromEntries([...'123456789'].map((digit) => [`Key${digit}`, [`Digit${digit}`]])),
};

export const FLY_KEYS: readonly string[] = [...AXIS_KEYS, ...Object.values(BUTTON_KEYS)].flat();

const sprung = (name: string, type: TrackSpec['type'], min = -1): TrackSpec => ({ name, type, min, max: 1, rest: 0 });

export const KEYBOARD_TRACKS: readonly TrackSpec[] = [
  sprung('Translation', 'vector'),
  sprung('Rotation', 'vector'),
  { name: 'Look', type: 'rotation', min: -180, max: 180, unit: '°' },
  { name: 'Wheel', type: 'scalar', min: -20, max: 20 },
  ...Object.keys(BUTTON_KEYS).map(buttonTrack),
];

/** In the order of the Gamepad API's standard mapping. */
export const STANDARD_BUTTONS =
  'Cross Circle Square Triangle L1 R1 L2 R2 Select Start L3 R3 Up Down Left Right Home'.split(' ');

export const STANDARD_TRACKS: readonly TrackSpec[] = [
  ...['LeftX', 'LeftY', 'RightX', 'RightY'].map((name) => sprung(name, 'scalar')),
  ...['LeftTrigger', 'RightTrigger'].map((name) => sprung(name, 'scalar', 0)),
  ...STANDARD_BUTTONS.map(buttonTrack),
];

export function numberedTracks(axes: number, buttons: number): TrackSpec[] {
  return [
    ...Array.from({ length: axes }, (_, index) => sprung(`Axis${index + 1}`, 'scalar')),
    ...Array.from({ length: buttons }, (_, index) => buttonTrack(`Button${index + 1}`)),
  ];
}

const gamepadSchema = z.object({
  index: z.int().min(0),
  id: z.string().max(MAX_ID_LENGTH),
  standard: z.boolean(),
  rumbles: z.boolean(),
  axes: z.array(z.number().min(-1).max(1)).max(MAX_AXES),
  /** How far each is pressed. */
  buttons: z.array(z.number().min(0).max(1)).max(MAX_BUTTONS),
});
export type GamepadState = z.infer<typeof gamepadSchema>;

const total = z.number().min(-1e12).max(1e12);

/** A window's whole state, so that any message makes up for those before it. */
export const windowInputSchema = z.object({
  /** Visible and focused. */
  active: z.boolean(),
  /** The Viewport has captured the keyboard and mouse. */
  flying: z.boolean(),
  held: z.array(z.enum(FLY_KEYS)).max(FLY_KEYS.length),
  /** Running totals: pixels right, pixels down and wheel notches away from the user. */
  mouse: z.tuple([total, total, total]),
  gamepads: z
    .array(gamepadSchema)
    .max(MAX_GAMEPADS)
    .refine((pads) => new Set(pads.map(({ index }) => index)).size === pads.length),
  /** When this came to be, in seconds on the window's own clock. Without it, it counts from when it is read. */
  windowTime: total.optional(),
});
export type WindowInput = z.infer<typeof windowInputSchema>;
