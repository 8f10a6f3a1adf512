/** VRPN 07 over TCP: a cookie from each side, then big-endian messages padded to eight bytes. */

export const DEFAULT_PORT = 3883;
export const COOKIE = Buffer.concat([Buffer.from('vrpn: ver. 07.38  0')], 24);
/** The size of a server's own buffer. */
export const MAX_MESSAGE_BYTES = 64_000;
export const MAX_CHANNELS = 128;
export const MAX_BUTTONS = 256;

const HEADER_SIZE = 24;
/** The minor version need not match. */
const VERSION = COOKIE.subarray(0, COOKIE.lastIndexOf('.') + 1);

export const SystemType = { sender: -1, type: -2, disconnect: -5 } as const;
export const TypeName = {
  pose: 'vrpn_Tracker Pos_Quat',
  analog: 'vrpn_Analog Channel',
  button: 'vrpn_Button Change',
  buttons: 'vrpn_Button States',
} as const;

export interface Message {
  /** The server's Unix time in seconds, or 0. */
  time: number;
  sender: number;
  type: number;
  payload: Buffer;
}

export function encodeMessage({ time, sender, type, payload }: Message): Buffer {
  const length = HEADER_SIZE + payload.length;
  const micros = Math.round(time * 1e6);
  return Buffer.concat(
    [int32s(length, Math.floor(micros / 1e6), micros % 1e6, sender, type, 0), payload],
    padded(length),
  );
}

/** Gives nothing unless the bytes hold a whole message. */
export function decodeMessage(bytes: Buffer): Message | undefined {
  const length = bytes.length < HEADER_SIZE ? 0 : bytes.readUInt32BE(0);
  if (length < HEADER_SIZE || length > bytes.length) return undefined;
  return {
    time: bytes.readUInt32BE(4) + bytes.readUInt32BE(8) / 1e6,
    sender: bytes.readInt32BE(12),
    type: bytes.readInt32BE(16),
    payload: bytes.subarray(HEADER_SIZE, length),
  };
}

/** The message that gives a sender's or a type's id its name. */
export function encodeDescription(type: number, id: number, name: string): Buffer {
  const text = Buffer.from(`${name}\0`);
  return encodeMessage({ time: 0, sender: id, type, payload: Buffer.concat([int32s(text.length), text]) });
}

export function describedName(payload: Buffer): string {
  return payload.toString('utf8', 4).split('\0', 1)[0];
}

export function int32s(...values: number[]): Buffer {
  return Buffer.from(Int32Array.from(values).buffer).swap32();
}

export function doubles(...values: number[]): Buffer {
  return Buffer.from(Float64Array.from(values).buffer).swap64();
}

/** Gives nothing unless `count` is a whole number up to `most`, and the payload holds as many. */
export function readNumbers(
  payload: Buffer,
  at: number,
  size: 4 | 8,
  count: number,
  most = count,
): number[] | undefined {
  if (!Number.isInteger(count) || count < 0 || count > most || at + count * size > payload.length) return undefined;
  return Array.from({ length: count }, (_, index) =>
    size === 4 ? payload.readInt32BE(at + 4 * index) : payload.readDoubleBE(at + 8 * index),
  );
}

function padded(length: number): number {
  return Math.ceil(length / 8) * 8;
}

/** Cuts one connection's bytes into messages, wherever the reads fall. */
export class MessageStream {
  /** Whether the server's cookie has come. */
  greeted = false;
  #pending: Buffer = Buffer.alloc(0);

  /** Returns false for bytes that are not VRPN, after which the stream cannot be followed. */
  push(chunk: Buffer, deliver: (message: Buffer) => void): boolean {
    let bytes = Buffer.concat([this.#pending, chunk]);
    if (!this.greeted) {
      const known = Math.min(bytes.length, VERSION.length);
      if (VERSION.compare(bytes, 0, known, 0, known) !== 0) return false;
      this.greeted = bytes.length >= COOKIE.length;
      if (this.greeted) bytes = bytes.subarray(COOKIE.length);
    }
    while (this.greeted && bytes.length >= HEADER_SIZE) {
      const length = bytes.readUInt32BE(0);
      if (length < HEADER_SIZE || length > MAX_MESSAGE_BYTES) return false;
      if (bytes.length < padded(length)) break;
      deliver(bytes.subarray(0, padded(length)));
      bytes = bytes.subarray(padded(length));
    }
    this.#pending = bytes;
    return true;
  }
}
