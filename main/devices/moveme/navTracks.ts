/** A navigation controller's tracks. */
import { buttonTrack, type TrackSpec } from '../../../core/devices/tracks.ts';
import { clamp } from '../../../core/math/scalar.ts';
import { navStatusAt, navWordAt } from './protocol.ts';

const BUTTONS = [
  { name: 'Up', word: 2, mask: 0x10 },
  { name: 'Down', word: 2, mask: 0x40 },
  { name: 'Left', word: 2, mask: 0x80 },
  { name: 'Right', word: 2, mask: 0x20 },
  { name: 'Cross', word: 3, mask: 0x40 },
  { name: 'Circle', word: 3, mask: 0x20 },
  { name: 'L1', word: 3, mask: 0x04 },
  { name: 'L2', word: 3, mask: 0x01 },
  { name: 'L3', word: 2, mask: 0x02 },
];
const Word = { stickX: 6, stickY: 7, trigger: 18 } as const;

const ANALOGUE: readonly TrackSpec[] = [
  { name: 'StickX', type: 'scalar', min: -1, max: 1, rest: 0 },
  { name: 'StickY', type: 'scalar', min: -1, max: 1, rest: 0 },
  { name: 'L2Pressure', type: 'scalar', min: 0, max: 255, rest: 0 },
];

export const NAV_TRACKS: readonly TrackSpec[] = [...ANALOGUE, ...BUTTONS.map(({ name }) => buttonTrack(name))];

export function isNavConnected(packet: Buffer, pad: number): boolean {
  return (packet.readUInt32BE(navStatusAt(pad)) & 1) !== 0;
}

/** Right and up are positive. */
export function readNav(values: Float64Array, packet: Buffer, pad: number): void {
  values[0] = clamp((packet.readUInt16BE(navWordAt(pad, Word.stickX)) - 128) / 127, -1, 1);
  values[1] = clamp((128 - packet.readUInt16BE(navWordAt(pad, Word.stickY))) / 127, -1, 1);
  values[2] = Math.min(255, packet.readUInt16BE(navWordAt(pad, Word.trigger)));
  for (let index = 0; index < BUTTONS.length; index++) {
    const { word, mask } = BUTTONS[index];
    values[ANALOGUE.length + index] = packet.readUInt16BE(navWordAt(pad, word)) & mask ? 1 : 0;
  }
}
