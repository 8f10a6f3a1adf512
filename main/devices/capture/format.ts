/** Captures are text: a header, then one `E:` line a packet, as hid-recorder writes them. */

export const MAX_CAPTURE_BYTES = 256 * 2 ** 20;

export function packetLine(seconds: number, bytes: Uint8Array): string {
  const hex = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('hex').replace(/../g, ' $&');
  return `E: ${Math.max(0, seconds).toFixed(6).padStart(13, '0')} ${bytes.length}${hex}`;
}
