import { dualSenseOutput, dualShock4Output, type PadOutput } from './padOutput.ts';

/** Offsets in the USB report. */
export interface PadModel {
  name: string;
  triggers: number;
  buttons: number;
  /** Those of the third button byte, by bit, that only a full report has. */
  extraButtons: Readonly<Record<string, number>>;
  /** It fills the top of its byte. */
  counter: { at: number; bits: number };
  time: { at: number; size: number; tick: number };
  /** The accelerometer follows it. */
  gyro: number;
  touch: number;
  touchHeight: number;
  battery: number;
  readBattery(byte: number): { percent?: number; state: string };
  /** The ids of the full Bluetooth reports, and how much later their fields lie. */
  bluetooth: { firstId: number; lastId: number; shift: number; inputFlag: number };
  features: readonly { id: number; length: number }[];
  /** The wireless adaptor keeps reporting when it has no pad. */
  adaptor?: boolean;
  output(): PadOutput;
}

const percentOf = (byte: number): number => Math.min(10 * (byte & 0x0f) + 5, 100);

const DUALSHOCK_4: PadModel = {
  name: 'DualShock 4',
  triggers: 8,
  buttons: 5,
  extraButtons: {},
  counter: { at: 7, bits: 6 },
  time: { at: 10, size: 2, tick: 16e-6 / 3 },
  gyro: 13,
  touch: 35,
  touchHeight: 944,
  battery: 30,
  readBattery(byte) {
    const onCable = (byte & 0x0f) === 11 ? 'full' : 'charging';
    return { percent: percentOf(byte), state: byte & 0x10 ? onCable : 'discharging' };
  },
  bluetooth: { firstId: 0x11, lastId: 0x19, shift: 2, inputFlag: 0x80 },
  features: [
    { id: 0x02, length: 37 },
    { id: 0x05, length: 41 },
  ],
  output: dualShock4Output,
};

const DUALSENSE: PadModel = {
  name: 'DualSense',
  triggers: 5,
  buttons: 8,
  extraButtons: { Mute: 2 },
  counter: { at: 7, bits: 8 },
  time: { at: 28, size: 4, tick: 1e-6 / 3 },
  gyro: 16,
  touch: 33,
  touchHeight: 1080,
  battery: 53,
  readBattery(byte) {
    const state = ['discharging', 'charging', 'full'].at(byte >> 4);
    if (!state) return { state: 'charging fault' };
    return { percent: state === 'full' ? 100 : percentOf(byte), state };
  },
  bluetooth: { firstId: 0x31, lastId: 0x31, shift: 1, inputFlag: 0 },
  features: [{ id: 0x05, length: 41 }],
  output: dualSenseOutput,
};

const EDGE_BUTTONS = { Mute: 2, LeftFn: 4, RightFn: 5, LeftPaddle: 6, RightPaddle: 7 };

/** By product id. */
export const PAD_MODELS: Readonly<Record<number, PadModel>> = {
  0x05c4: DUALSHOCK_4,
  0x09cc: DUALSHOCK_4,
  0x0ba0: { ...DUALSHOCK_4, adaptor: true },
  0x0ce6: DUALSENSE,
  0x0df2: { ...DUALSENSE, name: 'DualSense Edge', extraButtons: EDGE_BUTTONS },
};
