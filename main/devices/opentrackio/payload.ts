/** A sample's bytes, as JSON or CBOR. */
import { Decoder, Encoder } from 'cbor-x';
import { Encoding } from './packet.ts';

const MAX_DEPTH = 32;
const Major = { bytes: 2, text: 3, array: 4, map: 5, tag: 6 } as const;
const OPEN_ENDED = 31;
const BREAK = 0xff;
/** The tags of CBOR's own standard, and its signature. The library's other tags can expand without bound. */
const PLAIN_TAGS = new Set([0, 1, 32, 37, 55_799]);

const text = new TextDecoder();
const decoder = new Decoder({ useRecords: false, mapsAsObjects: true });
const encoder = new Encoder({ useRecords: false, variableMapSize: true });

/** Where the CBOR item at `start` ends. The library believes declared lengths, so they are checked here first. */
function endOfItem(bytes: Buffer, start: number, depth: number): number {
  if (depth > MAX_DEPTH) throw new RangeError('Nested too deeply.');
  const head = bytes.readUInt8(start);
  const [major, extra] = [head >> 5, head & 31];
  let at = start + 1;
  if (extra === OPEN_ENDED && (major === Major.array || major === Major.map)) {
    while (bytes[at] !== BREAK) {
      at = endOfItem(bytes, at, depth + 1);
      if (major === Major.map) at = endOfItem(bytes, at, depth + 1);
    }
    return at + 1;
  }
  if (extra > 27) throw new RangeError('Not an item.');
  let argument = extra < 24 ? extra : 0;
  for (let left = extra < 24 ? 0 : 2 ** (extra - 24); left > 0; left--)
    argument = argument * 256 + bytes.readUInt8(at++);
  if (major === Major.bytes || major === Major.text) return at + argument;
  if (major === Major.tag && !PLAIN_TAGS.has(argument)) throw new RangeError('Not a plain tag.');
  if (major === Major.tag) return endOfItem(bytes, at, depth + 1);
  const children = major === Major.array ? argument : major === Major.map ? 2 * argument : 0;
  for (let child = 0; child < children; child++) at = endOfItem(bytes, at, depth + 1);
  return at;
}

/** Undefined if the bytes are not in that encoding. */
export function decodePayload(bytes: Buffer, encoding: number): unknown {
  try {
    if (encoding === Encoding.JSON) return JSON.parse(text.decode(bytes));
    return endOfItem(bytes, 0, 0) === bytes.length ? decoder.decode(bytes) : undefined;
  } catch {
    return undefined;
  }
}

export function encodePayload(sample: object, encoding: number): Buffer {
  return encoding === Encoding.JSON ? Buffer.from(JSON.stringify(sample)) : encoder.encode(sample);
}
