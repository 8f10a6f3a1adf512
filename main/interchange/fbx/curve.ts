import { UserError } from '../../../core/base/errors.ts';
import { listOf, type FbxRecord, type NumberList } from './record.ts';

/** Bits of a key's flags. */
const [CONSTANT, CUBIC, HOLDS_NEXT, TCB] = [0x2, 0x8, 0x100, 0x200];
const [WEIGHTED_OUT, WEIGHTED_IN] = [0x100_0000, 0x200_0000];

function bezier(a: number, b: number, c: number, d: number, at: number): number {
  const rest = 1 - at;
  return rest ** 3 * a + 3 * rest * at * (rest * b + at * c) + at ** 3 * d;
}

/** An ASCII file writes these floats as the integers that have the same bits. */
function keyData(list: NumberList): Float32Array {
  if (list instanceof Float32Array) return list;
  const floats = Float32Array.from(list);
  const bits = new Int32Array(floats.buffer);
  list.forEach((value, index) => Number.isInteger(value) && (bits[index] = value));
  return floats;
}

/** An animation curve. It holds its end values outside its keys. */
export class Curve {
  /** Seconds. */
  readonly times: Float64Array;
  readonly changes: boolean;
  readonly #values: Float32Array;
  readonly #flags: NumberList;
  /** Four for each set of flags: the slope out, the next key's slope in, their weights and their speeds. */
  readonly #data: Float32Array;
  readonly #bits: Uint32Array;
  readonly #setOfKey: Uint32Array;

  constructor(record: FbxRecord, ticksPerSecond: number) {
    this.times = Float64Array.from(listOf(record, 'KeyTime'), (ticks) => ticks / ticksPerSecond);
    this.#values = Float32Array.from(listOf(record, 'KeyValueFloat'));
    if (
      this.#values.length !== this.times.length ||
      this.times.some((time, key) => !(time >= (this.times[key - 1] ?? time)))
    )
      throw new UserError('an animation curve has keys that are incomplete or out of order');
    this.#flags = listOf(record, 'KeyAttrFlags');
    this.#data = keyData(listOf(record, 'KeyAttrDataFloat'));
    this.#bits = new Uint32Array(this.#data.buffer);
    this.#setOfKey = new Uint32Array(this.times.length);
    let first = 0;
    listOf(record, 'KeyAttrRefCount').forEach((count, set) =>
      this.#setOfKey.fill(set, first, (first += Math.max(0, count))),
    );
    this.changes =
      this.#values.some((value) => value !== this.#values[0]) ||
      this.#data.some((slope, at) => at % 4 < 2 && slope !== 0);
  }

  get usesTcb(): boolean {
    return this.#flags.some((flags) => flags & CUBIC && flags & TCB);
  }

  at(time: number): number {
    const { times } = this;
    const values = this.#values;
    let [key, next] = [0, times.length - 1];
    if (time <= times[key]) return values[key];
    if (time >= times[next]) return values[next];
    while (next - key > 1) {
      const middle = (key + next) >> 1;
      if (times[middle] <= time) key = middle;
      else next = middle;
    }
    const [from, to, span] = [values[key], values[next], times[next] - times[key]];
    const share = (time - times[key]) / span;
    const set = this.#setOfKey[key];
    const flags = this.#flags[set];
    if (flags & CONSTANT) return flags & HOLDS_NEXT && share > 0 ? to : from;
    if (!(flags & CUBIC)) return from + (to - from) * share;

    const [slopeOut = 0, slopeIn = 0] =
      flags & TCB ? [this.#smoothSlope(key), this.#smoothSlope(next)] : this.#data.subarray(set * 4, set * 4 + 2);
    const weights = this.#bits[set * 4 + 2];
    const weightOut = flags & WEIGHTED_OUT ? (weights & 0xffff) / 9999 : 1 / 3;
    const weightIn = flags & WEIGHTED_IN ? (weights >>> 16) / 9999 : 1 / 3;
    let along = share;
    if (flags & (WEIGHTED_OUT | WEIGHTED_IN)) {
      along = 0.5;
      for (let step = 0.25; step > 1e-12; step /= 2)
        along += bezier(0, weightOut, 1 - weightIn, 1, along) < share ? step : -step;
    }
    return bezier(from, from + slopeOut * weightOut * span, to - slopeIn * weightIn * span, to, along);
  }

  #smoothSlope(key: number): number {
    const [before, after] = [Math.max(0, key - 1), Math.min(this.times.length - 1, key + 1)];
    return (this.#values[after] - this.#values[before]) / (this.times[after] - this.times[before]);
  }
}
