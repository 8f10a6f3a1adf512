/** What a client sends over TCP: an id, a payload size and 32-bit words. The console never answers. */
export const Request = {
  init: 0x00,
  pause: 0x01,
  resume: 0x02,
  delay: 0x03,
  calibrate: 0x05,
  reset: 0x13,
  forceColor: 0x20,
  rumble: 0x21,
  trackHues: 0x22,
  pauseCamera: 0x25,
  resumeCamera: 0x26,
} as const;

export const REQUEST_HEADER_SIZE = 8;

/** In place of a hue from 0 to 359. */
export const Hue = { consoleChooses: 0x04000000, doNotTrack: 0x02000000 } as const;

/** A request with no argument still carries one zero. */
export function encodeRequest(id: number, integers: readonly number[] = [0], floats: readonly number[] = []): Buffer {
  const size = 4 * (integers.length + floats.length);
  const bytes = Buffer.alloc(REQUEST_HEADER_SIZE + size);
  let at = 0;
  for (const value of [id, size, ...integers]) at = bytes.writeUInt32BE(value, at);
  for (const value of floats) at = bytes.writeFloatBE(value, at);
  return bytes;
}
