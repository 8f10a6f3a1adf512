import { UserError } from '../../../core/base/errors.ts';
import type { Health } from '../../../core/devices/info.ts';
import {
  numberedTracks,
  STANDARD_BUTTONS,
  STANDARD_TRACKS,
  type GamepadState,
  type WindowInput,
} from '../../../core/devices/windowInput.ts';
import type { ManagerHost, Traffic } from '../kit/driver.ts';
import { Feed, NO_WINDOW } from './feed.ts';
import type { Windows } from './windows.ts';

/** Counting those that were unplugged. */
const MAX_LISTED = 64;
const MAX_MODEL_LENGTH = 48;
/** Where Chromium counts a trigger as pressed. */
const PRESSED = 30 / 255;

const CONNECTED: Health = { level: 'ok', status: 'connected' };
const UNPLUGGED: Health = { level: 'waiting', status: 'unplugged', advice: 'Connect it and press one of its buttons.' };
const UNHEARD: Health = { level: 'warning', status: 'window not in front', advice: 'Click in the Backlot window.' };
const XBOX_NAMES = {
  'Cross, Circle, Square, Triangle': 'A, B, X, Y on an Xbox pad',
  'L1, R1, L2, R2': 'LB, RB, LT, RT',
  'L3, R3': 'The sticks, pressed',
  'Select, Start, Home': 'View, Menu, Xbox',
};

interface Slot {
  design: string;
  /** The browser's number for the gamepad that had it last. */
  index: number;
  present: boolean;
  feed: Feed;
}

/** Without the USB numbers that Chromium puts after the name and Firefox before it. */
function modelOf({ id }: GamepadState): string {
  const bare = id.replace(/^[\da-f]{1,4}-[\da-f]{1,4}-|\([^()]*(STANDARD GAMEPAD|Vendor:)[^()]*\)/gi, '');
  const words = bare.match(/[\p{L}\p{N}]+/gu) ?? [];
  return [...words.join(' ')].slice(0, MAX_MODEL_LENGTH).join('').trim() || 'Gamepad';
}

/** Gamepads of one design can stand in for each other: the Gamepad API gives no serial number. */
function designOf(pad: GamepadState): string {
  return `${modelOf(pad)}/${pad.standard ? 'standard' : `${pad.axes.length}+${pad.buttons.length}`}`;
}

function valuesOf({ standard, axes, buttons }: GamepadState): number[] {
  const pressed = (index: number): number => Number(buttons[index] > PRESSED);
  if (!standard) return [...axes, ...buttons.map((_, index) => pressed(index))];
  const [leftX = 0, leftY = 0, rightX = 0, rightY = 0] = axes;
  const triggers = ['L2', 'R2'].map((name) => buttons.at(STANDARD_BUTTONS.indexOf(name)) ?? 0);
  // Subtracting, unlike negating, never gives -0.
  return [leftX, 0 - leftY, rightX, 0 - rightY, ...triggers, ...STANDARD_BUTTONS.map((_, index) => pressed(index))];
}

/** A device for each gamepad that a window has offered. */
export class Gamepads {
  readonly #host: ManagerHost;
  readonly #windows: Pick<Windows, 'rumble'>;
  readonly #traffic: Traffic | undefined;
  readonly #slots: Slot[] = [];

  constructor(host: ManagerHost, windows: Pick<Windows, 'rumble'>, traffic?: Traffic) {
    this.#traffic = traffic;
    this.#host = host;
    this.#windows = windows;
  }

  update(input: WindowInput | undefined, arrival: number): void {
    const pads = input?.active ? input.gamepads : [];
    const placed = new Map<Slot, GamepadState>();
    const free = (pad: GamepadState): Slot[] => {
      const design = designOf(pad);
      return this.#slots.filter((slot) => slot.design === design && !placed.has(slot));
    };
    // Those that kept their number go first, so that a newcomer never takes the name of one in use.
    const newcomers = pads.filter((pad) => {
      const slot = free(pad).find(({ index }) => index === pad.index);
      if (slot) placed.set(slot, pad);
      return !slot;
    });
    for (const pad of newcomers) {
      const slot = free(pad).at(0) ?? this.#add(pad);
      if (slot) placed.set(slot, pad);
    }
    for (const slot of this.#slots) {
      const pad = placed.get(slot);
      slot.present = pad !== undefined;
      slot.index = pad?.index ?? slot.index;
      if (pad) slot.feed.show(valuesOf(pad), arrival, CONNECTED);
      else slot.feed.release(input ? (input.active ? UNPLUGGED : UNHEARD) : NO_WINDOW);
    }
  }

  #add(pad: GamepadState): Slot | undefined {
    if (this.#slots.length >= MAX_LISTED) return void this.#host.count('too many gamepads');
    const design = designOf(pad);
    const rumble = (strength: number): void => {
      if (!slot.present) throw new UserError('The gamepad is unplugged, or the Backlot window is not in front.');
      this.#windows.rumble({ index: slot.index, strength: Math.min(1, Math.max(0, strength / 255)) });
    };
    const port = this.#host.addDevice({
      key: `${design}/${this.#slots.filter((other) => other.design === design).length}`,
      name: modelOf(pad),
      tracks: pad.standard ? STANDARD_TRACKS : numberedTracks(pad.axes.length, pad.buttons.length),
      traffic: this.#traffic,
      ...(pad.rumbles && { controls: { rumble }, actions: [{ label: 'Rumble', command: 'Rumble', args: [255] }] }),
    });
    port.setDetails({ Model: pad.id, ...(pad.standard && XBOX_NAMES) });
    const slot: Slot = { design, index: pad.index, present: true, feed: new Feed(port) };
    this.#slots.push(slot);
    return slot;
  }
}
