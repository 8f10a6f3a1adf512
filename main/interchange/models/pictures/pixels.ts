import { UserError } from '../../../../core/base/errors.ts';

/** Four bytes each, RGBA, in rows from the top. */
export interface Pixels {
  width: number;
  height: number;
  data: Uint8Array;
}

/** For a picture that has to be unpacked. */
const MAX_SIDE = 8192;

/** Each decoder calls this with what the header claims, before any memory is taken. */
export function checkSize(width: number, height: number): void {
  if (!(width > 0 && height > 0)) throw new UserError('it has no pixels');
  if (width * height > MAX_SIDE ** 2)
    throw new UserError(`it has ${width} × ${height} pixels, more than the limit of ${MAX_SIDE} × ${MAX_SIDE}`);
}

/** Whether every pixel has this value in a channel. */
export function isAll({ data }: Pixels, channel: number, value: number): boolean {
  for (let at = channel; at < data.length; at += 4) if (data[at] !== value) return false;
  return true;
}

export function bufferOf(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}
