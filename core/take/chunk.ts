/**
 * The stored form of a run of samples, little-endian and exact: u32 rows, u32 columns, a byte a column that is 1 if it
 * never changes, then each column as float64s (one for a constant column). Column 0 is time.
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

export function encodeChunk(recording: number, samples: Samples, first = 0, count = samples.count - first): Chunk {
  const { rows, stride } = samples;
  const base = first * stride;
  const constant: boolean[] = [];
  let numbers = 0;
  for (let column = 0; column < stride; column++) {
    let row = 1;
    while (row < count && Object.is(rows[base + row * stride + column], rows[base + column])) row++;
    constant.push(row >= count);
    numbers += row >= count ? 1 : count;
  }
  const data = new Uint8Array(HEADER + stride + numbers * 8);
  const view = new DataView(data.buffer);
  view.setUint32(0, count, true);
  view.setUint32(4, stride, true);
  let at = HEADER + stride;
  for (let column = 0; column < stride; column++) {
    data[HEADER + column] = Number(constant[column]);
    for (let row = 0; row < (constant[column] ? 1 : count); row++, at += 8) {
      view.setFloat64(at, rows[base + row * stride + column], true);
    }
  }
  return { recording, start: samples.time(first), end: samples.time(first + count - 1), samples: count, data };
}

/** Appends a chunk's rows. Throws when it does not hold rows of that width. */
export function decodeChunk(data: Uint8Array, into: Samples): void {
  const view = new DataView(data.buffer, data.byteOffset, data.byteLength);
  const count = view.getUint32(0, true);
  const { stride } = into;
  if (view.getUint32(4, true) !== stride) throw new RangeError('A chunk of samples has the wrong width.');
  into.reserve(count);
  const base = into.count * stride;
  let at = HEADER + stride;
  for (let column = 0; column < stride; column++) {
    const step = data[HEADER + column] ? 0 : 8;
    for (let row = 0; row < count; row++)
      into.rows[base + row * stride + column] = view.getFloat64(at + row * step, true);
    at += step ? count * 8 : 8;
  }
  into.count += count;
}
