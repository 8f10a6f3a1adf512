import { hpbNearest, newQuat, quatFromHpb, slerp } from '../math/rotation.ts';
import { unwrapAngle } from '../math/scalar.ts';
import type { TraitInput } from '../project/traits.ts';
import { Samples } from './samples.ts';
import { sampleAt } from './takeReader.ts';

export interface Splice {
  inputs: readonly TraitInput[];
  source: Samples;
  patch: Samples;
  /** Which numbers of the value the patch replaces. */
  replaced: readonly boolean[];
  /** The patch fades in from `start` to `from`, and out from `to` to `end`. */
  start: number;
  from: number;
  to: number;
  end: number;
}

/** How long a cut takes where there is no blend. */
const CUT = 1e-6;
/** A blend is sampled at least this often, even where both sides are still. */
const BLEND_RATE = 120;

function ease(share: number): number {
  return share * share * (3 - 2 * share);
}

/** The source with a stretch replaced by the patch. Outside it, and in the numbers not replaced, the source is kept. */
export function splice({ inputs, source, patch, replaced, from, to, ...blend }: Splice): Samples {
  const [start, end] = [Math.min(blend.start, from - CUT), Math.max(blend.end, to + CUT)];
  const times = new Set([start, from, to, end]);
  for (const samples of [source, patch]) {
    for (let row = samples.indexAt(start) + 1; row < samples.count && samples.time(row) < end; row++)
      times.add(samples.time(row));
  }
  for (const [first, last] of [
    [start, from],
    [to, end],
  ]) {
    for (let step = 1; first + step / BLEND_RATE < last; step++) times.add(first + step / BLEND_RATE);
  }

  const result = new Samples(source.width, source.count + times.size);
  const copy = (row: number): void => result.push(source.time(row), source.rows, row * source.stride + 1);
  const [old, fresh] = [new Float64Array(source.width), new Float64Array(source.width)];
  const [a, b] = [newQuat(), newQuat()];
  for (let row = 0; row < source.count && source.time(row) < start; row++) copy(row);
  for (const time of [...times].sort((x, y) => x - y)) {
    const weight =
      time < from ? ease((time - start) / (from - start)) : time > to ? ease((end - time) / (end - to)) : 1;
    sampleAt(old, source, inputs, time);
    sampleAt(fresh, patch, inputs, time);
    for (const { type, offset, width } of weight > 0 ? inputs : []) {
      const whole = replaced.slice(offset, offset + width).every(Boolean);
      if (type === 'rotation' && whole && weight < 1) {
        hpbNearest(old, offset, slerp(a, quatFromHpb(a, old, offset), quatFromHpb(b, fresh, offset), weight));
        continue;
      }
      for (let part = offset; part < offset + width; part++) {
        if (!replaced[part]) continue;
        const goal = type === 'rotation' && weight < 1 ? unwrapAngle(fresh[part], old[part]) : fresh[part];
        old[part] = weight === 1 ? goal : old[part] + (goal - old[part]) * weight;
      }
    }
    result.push(time, old);
  }
  for (let row = source.indexAt(end) + 1; row < source.count; row++) copy(row);
  return result;
}
