/**
 * The stored form of a run of samples, little-endian and exact: u32 rows, u32 columns, a byte a column that says how it
 * is kept, then the columns. Column 0 is time.
 *
 * | Byte | The column holds |
 * | 0 | A float64 a row |
 * | 1 | One float64, which never changes |
 * | 2 to 8 | Two float64s, then a bend for each other row, in one byte fewer than this. Since project format 3 |
 *
 * A bend is the second difference of the numbers' bits, taken as 64-bit integers that wrap around. It is signed, and
 * small where a value moves smoothly.
 */
import type { Samples } from './samples.ts';

/** For samples that are written in one go. */
export const SAMPLES_PER_CHUNK = 256;

export interface Chunk {
  recording: number;
  /** The times of the first and last sample. */
  start: number;
  end: number;
  samples: number;
  data: Uint8Array;
}

const HEADER = 8;
const PLAIN = 0;
const CONSTANT = 1;

/** Chunks are cut from a block that they share, since a buffer of its own costs a small one more than its encoding. */
const BLOCK_BYTES = 2 ** 16;
let block = new DataView(new ArrayBuffer(0));
let used = 0;

/** V8 works `BigInt.asIntN(64, …)` out in registers, so the loops below allocate nothing once they are warm. */
function bendAt(bits: BigInt64Array, at: number, stride: number): bigint {
  const before = bits[at - stride];
  return BigInt.asIntN(64, bits[at] - before - before + bits[at - 2 * stride]);
}

const widest = new BigInt64Array(1);
const widestBytes = new Uint8Array(widest.buffer);

/** How the column from `bits[from]` up to `end` is best kept. */
function formOf(bits: BigInt64Array, from: number, end: number, stride: number): number {
  let at = from + stride;
  while (at < end && bits[at] === bits[from]) at += stride;
  if (at >= end) return CONSTANT;
  if (from + 2 * stride >= end) return PLAIN;
  widest[0] = 0n;
  for (at = from + 2 * stride; at < end; at += stride) {
    const bend = bendAt(bits, at, stride);
    // Its highest bit is the highest that the bend needs, the sign included.
    widest[0] |= BigInt.asIntN(64, bend ^ BigInt.asIntN(64, bend + bend));
  }
  let bytes = 8;
  while (bytes > 1 && widestBytes[bytes - 1] === 0) bytes--;
  return bytes < 8 ? bytes + 1 : PLAIN;
}

/** How many of a column's first rows are kept as float64s. */
function wholeRows(form: number, count: number): number {
  return form === PLAIN ? count : form === CONSTANT ? 1 : 2;
}

/** The data shares its buffer with that of other chunks, so it must not be transferred to another thread. */
export function encodeChunk(recording: number, samples: Samples, first = 0, count = samples.count - first): Chunk {
  const { bits, stride } = samples;
  const most = HEADER + stride + 8 * stride * count;
  if (used + most > block.byteLength) [block, used] = [new DataView(new ArrayBuffer(Math.max(most, BLOCK_BYTES))), 0];
  const view = block;
  const start = used;
  view.setUint32(start, count, true);
  view.setUint32(start + 4, stride, true);
  const end = (first + count) * stride;
  let to = start + HEADER + stride;
  for (let column = 0; column < stride; column++) {
    let at = first * stride + column;
    const form = formOf(bits, at, end, stride);
    view.setUint8(start + HEADER + column, form);
    for (let left = wholeRows(form, count); left > 0; left--, at += stride, to += 8)
      view.setBigInt64(to, bits[at], true);
    if (form === CONSTANT) continue;
    // Each bend is written in full, and what follows overwrites the bytes that it does not need.
    for (; at < end; at += stride, to += form - 1) view.setBigInt64(to, bendAt(bits, at, stride), true);
  }
  used = to;
  const data = new Uint8Array(view.buffer, start, to - start);
  return { recording, start: samples.time(first), end: samples.time(first + count - 1), samples: count, data };
}

/** Appends a chunk's rows. Throws when it does not hold rows of that width. */
export function decodeChunk(data: Uint8Array, into: Samples): void {
  const view = new DataView(data.buffer, data.byteOffset, data.byteLength);
  const count = view.getUint32(0, true);
  const { stride } = into;
  if (view.getUint32(4, true) !== stride) throw new RangeError('A chunk of samples has the wrong width.');
  into.reserve(count);
  const { bits } = into;
  const end = (into.count + count) * stride;
  let from = HEADER + stride;
  for (let column = 0; column < stride; column++) {
    let at = into.count * stride + column;
    const form = data[HEADER + column];
    for (let left = wholeRows(form, count); left > 0; left--, at += stride, from += 8)
      bits[at] = view.getBigInt64(from, true);
    if (form === CONSTANT) for (; at < end; at += stride) bits[at] = bits[at - stride];
    const size = form - 1;
    for (; at < end; at += stride, from += size) {
      // The four bytes that end with the bend. Shifting out those that are not its top half keeps the sign.
      const top = view.getInt32(from + size - 4, true) >> (8 * (-size & 3));
      const low = size > 4 ? view.getUint32(from, true) : top >>> 0;
      const bend = BigInt.asIntN(64, (BigInt(size > 4 ? top : top >> 31) << 32n) + BigInt(low));
      const before = bits[at - stride];
      bits[at] = BigInt.asIntN(64, bend + before + before - bits[at - 2 * stride]);
    }
  }
  into.count += count;
}
