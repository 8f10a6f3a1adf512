/**
 * Captures are text: a header, then one `E:` line a packet, as hid-recorder writes them. In a network capture `K:`
 * gives the kind of manager, `O:` its options as JSON, and `S:` the sender of the packets that follow.
 */
import { Signal } from '../../../core/base/signal.ts';
import type { PropertyValue } from '../../../core/syntax/properties.ts';
import type { Traffic } from './driver.ts';

export const MAX_CAPTURE_BYTES = 256 * 2 ** 20;

export function networkTraffic(kind: string, options: Readonly<Record<string, PropertyValue>>): Traffic {
  return {
    extension: 'capture',
    header: () => ['# Backlot capture', `K: ${kind}`, `O: ${JSON.stringify(options)}`],
    packets: new Signal(),
  };
}

export function packetLine(seconds: number, bytes: Uint8Array): string {
  const hex = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('hex').replace(/../g, ' $&');
  return `E: ${Math.max(0, seconds).toFixed(6).padStart(13, '0')} ${bytes.length}${hex}`;
}
