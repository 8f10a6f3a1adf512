/** Open Sound Control 1.0 and 1.1 packets: big-endian, every part padded to four bytes. */

/** A number is written as a 32-bit float, unless it is tagged as an integer (`i`) or a double (`d`). */
export type OscArgument = number | string | boolean | Uint8Array | { type: 'i' | 'd'; value: number };

/** As read. Nil is `null`, an impulse is `IMPULSE`, a colour or MIDI message is four numbers, arrays are flattened. */
export type OscValue = number | string | boolean | Uint8Array | null | typeof IMPULSE;

export interface OscMessage {
  address: string;
  args: readonly OscArgument[];
}

export interface ReceivedMessage {
  address: string;
  args: OscValue[];
  /** The time tag of its bundle, in seconds since 1900. Absent for "immediately". */
  time?: number;
}

export const IMPULSE = Symbol('impulse');
export const MAX_BUNDLE_DEPTH = 8;
export const MAX_MESSAGES = 1024;

const BUNDLE = Buffer.from('#bundle\0');
const FRACTION = 2 ** 32;

export function encodeOscMessage(address: string, args: readonly OscArgument[]): Buffer {
  const parts = args.map(encodeArgument);
  const tags = parts.map(([tag]) => tag).join('');
  return Buffer.concat([text(address), text(`,${tags}`), ...parts.map(([, bytes]) => bytes)]);
}

/** A `Buffer` is a message or bundle already encoded. `time` is in seconds since 1900; without it, "immediately". */
export function encodeOscBundle(messages: readonly (OscMessage | Buffer)[], time?: number): Buffer {
  const tag = Buffer.alloc(8);
  tag.writeBigUInt64BE(time === undefined ? 1n : BigInt.asUintN(64, BigInt(Math.round(time * FRACTION))));
  const elements = messages.map((each) => (Buffer.isBuffer(each) ? each : encodeOscMessage(each.address, each.args)));
  return Buffer.concat([BUNDLE, tag, ...elements.flatMap((bytes) => [int32(bytes.length), bytes])]);
}

function encodeArgument(argument: OscArgument): [tag: string, bytes: Buffer] {
  if (typeof argument === 'string') return ['s', text(argument)];
  if (typeof argument === 'boolean') return [argument ? 'T' : 'F', Buffer.alloc(0)];
  if (argument instanceof Uint8Array) {
    return ['b', Buffer.concat([int32(argument.length), argument], 4 + padded(argument.length))];
  }
  if (typeof argument === 'number') return ['f', Buffer.from(Float32Array.of(argument).buffer).swap32()];
  if (argument.type === 'i') return ['i', int32(argument.value)];
  return ['d', Buffer.from(Float64Array.of(argument.value).buffer).swap64()];
}

function int32(value: number): Buffer {
  return Buffer.from(Int32Array.of(value).buffer).swap32();
}

function text(value: string): Buffer {
  const bytes = Buffer.from(value);
  return Buffer.concat([bytes], padded(bytes.length + 1));
}

function padded(length: number): number {
  return Math.ceil(length / 4) * 4;
}

/** The messages of a packet in order, or a few words on why all of it is refused. Floats may be NaN or infinite. */
export function decodeOsc(packet: Buffer): ReceivedMessage[] | { fault: string } {
  const messages: ReceivedMessage[] = [];
  try {
    readPacket(packet, messages, 0);
    return messages;
  } catch (error) {
    if (error instanceof Fault) return { fault: error.message };
    throw error;
  }
}

class Fault extends Error {}

class Reader {
  readonly #bytes: Buffer;
  #at = 0;

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
  }

  get done(): boolean {
    return this.#at >= this.#bytes.length;
  }

  take(length: number): Buffer {
    const start = this.#at;
    if (length < 0 || start + length > this.#bytes.length) throw new Fault('short');
    this.#at += padded(length);
    return this.#bytes.subarray(start, start + length);
  }

  sized(): Buffer {
    return this.take(this.take(4).readInt32BE());
  }

  text(): string {
    const length = this.#bytes.indexOf(0, this.#at) - this.#at;
    if (length < 0) throw new Fault('short');
    return this.take(length + 1).toString('utf8', 0, length);
  }

  time(): number {
    const tag = this.take(8);
    return tag.readUInt32BE(0) + tag.readUInt32BE(4) / FRACTION;
  }
}

function readPacket(packet: Buffer, messages: ReceivedMessage[], depth: number, time?: number): void {
  const reader = new Reader(packet);
  if (packet.subarray(0, BUNDLE.length).equals(BUNDLE)) {
    if (depth >= MAX_BUNDLE_DEPTH) throw new Fault('nested too deeply');
    reader.take(BUNDLE.length);
    const tag = reader.time();
    while (!reader.done) readPacket(reader.sized(), messages, depth + 1, tag > 1 / FRACTION ? tag : time);
    return;
  }
  if (packet.toString('latin1', 0, 1) !== '/') throw new Fault('foreign');
  if (messages.length >= MAX_MESSAGES) throw new Fault('too many messages');
  const address = reader.text();
  // The oldest senders leave out the type tags of a message that has no arguments.
  const tags = reader.done ? ',' : reader.text();
  if (!tags.startsWith(',')) throw new Fault('no type tags');
  messages.push({ address, args: [...tags.slice(1)].flatMap((tag) => readArgument(tag, reader)), time });
}

const READERS: Record<string, ((reader: Reader) => OscValue[]) | undefined> = {
  i: (reader) => [reader.take(4).readInt32BE()],
  f: (reader) => [reader.take(4).readFloatBE()],
  h: (reader) => [Number(reader.take(8).readBigInt64BE())],
  d: (reader) => [reader.take(8).readDoubleBE()],
  t: (reader) => [reader.time()],
  s: (reader) => [reader.text()],
  S: (reader) => [reader.text()],
  c: (reader) => [String.fromCharCode(reader.take(4).readUInt32BE())],
  b: (reader) => [reader.sized()],
  r: (reader) => [...reader.take(4)],
  m: (reader) => [...reader.take(4)],
  T: () => [true],
  F: () => [false],
  N: () => [null],
  I: () => [IMPULSE],
  '[': () => [],
  ']': () => [],
};

function readArgument(tag: string, reader: Reader): OscValue[] {
  const read = READERS[tag];
  if (!read) throw new Fault('unknown type');
  return read(reader);
}

/** The numbers among the arguments, with true as 1 and false as 0. */
export function numbersOf(args: readonly OscValue[]): number[] {
  return args.filter((value) => typeof value === 'number' || typeof value === 'boolean').map(Number);
}
