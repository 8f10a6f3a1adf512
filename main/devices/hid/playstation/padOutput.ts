/** Output reports for rumble and the light bar. Flags say which fields count, so the rest of the pad is left alone. */
import { signOutput } from './bytes.ts';
import type { Effects } from './effects.ts';

/** Gives the reports that put `effects` into force. */
export type PadOutput = (effects: Effects, bluetooth: boolean) => Uint8Array[];

function frame(header: number[], length: number, body: Uint8Array): Buffer {
  return Buffer.concat([Buffer.from(header), body], length);
}

export function dualShock4Output(): PadOutput {
  return ({ rumble, color }, bluetooth) => {
    const body = Uint8Array.of(color ? 0x03 : 0x01, 0, 0, rumble, rumble, ...(color ?? []));
    // 0xc4 announces a checksum and asks for an input report every 4 ms.
    return [bluetooth ? signOutput(frame([0x11, 0xc4, 0], 78, body)) : frame([0x05], 32, body)];
  };
}

/** Ends the pad's own light show. Until then it ignores colours. */
const TAKE_LIGHT_BAR = new Uint8Array(47).fill(0x02, 38, 39).fill(0x02, 41, 42);

export function dualSenseOutput(): PadOutput {
  let sequence = 0;
  let ownsLightBar = false;
  return ({ rumble, color }, bluetooth) => {
    const body = new Uint8Array(47);
    body.set([0x03, color ? 0x04 : 0, rumble, rumble]);
    body.set(color ?? [], 44);
    const bodies = color && !ownsLightBar ? [TAKE_LIGHT_BAR, body] : [body];
    ownsLightBar ||= color !== undefined;
    return bodies.map((each) =>
      bluetooth ? signOutput(frame([0x31, (sequence++ % 16) << 4, 0x10], 78, each)) : frame([0x02], 48, each),
    );
  };
}
