import { hpbNearest, newQuat, quatFromHpb, slerp } from '../math/rotation.ts';
import { unwrapAngle } from '../math/scalar.ts';
import type { TraitInput } from '../project/traits.ts';
import { SAMPLES_PER_CHUNK } from './chunk.ts';
import type { SampleCursor } from './sampleCursor.ts';
import { Samples } from './samples.ts';

export interface Splice {
  inputs: readonly TraitInput[];
  source: SampleCursor;
  patch: SampleCursor;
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

const [a, b] = [newQuat(), newQuat()];

function ease(share: number): number {
  return share * share * (3 - 2 * share);
}

/** Moves `old` towards `fresh` in the numbers that are replaced. */
function blendInto(old: Float64Array, fresh: Float64Array, weight: number, { inputs, replaced }: Splice): void {
  for (const { type, offset, width } of inputs) {
    if (type === 'rotation' && weight < 1 && replaced.slice(offset, offset + width).every(Boolean)) {
      hpbNearest(old, offset, slerp(a, quatFromHpb(a, old, offset), quatFromHpb(b, fresh, offset), weight));
      continue;
    }
    for (let part = offset; part < offset + width; part++) {
      if (!replaced[part]) continue;
      const goal = type === 'rotation' && weight < 1 ? unwrapAngle(fresh[part], old[part]) : fresh[part];
      old[part] = weight === 1 ? goal : old[part] + (goal - old[part]) * weight;
    }
  }
}

/**
 * The source with a stretch replaced by the patch. Outside it, and in the numbers not replaced, the source is kept.
 * It comes a chunk's worth at a time, each in the place of the last, so that no step is long however long the take.
 */
export function* splice(order: Splice): Generator<Samples> {
  const { inputs, source, patch, replaced, from, to } = order;
  const [start, end] = [Math.min(order.start, from - CUT), Math.max(order.end, to + CUT)];
  const marks = [start, from, to, end];
  for (const [first, last] of [
    [start, from],
    [to, end],
  ]) {
    for (let step = 1; first + step / BLEND_RATE < last; step++) marks.push(first + step / BLEND_RATE);
  }
  marks.sort((x, y) => y - x);

  const block = new Samples(replaced.length, SAMPLES_PER_CHUNK);
  const [old, fresh] = [new Float64Array(block.width), new Float64Array(block.width)];
  patch.pass(start);
  for (;;) {
    const time = Math.min(source.next, marks.at(-1) ?? Infinity, patch.next < end ? patch.next : Infinity);
    if (time === Infinity) break;
    while (marks.at(-1) === time) marks.pop();
    source.read(old, time, inputs);
    if (time > start && time < end) {
      const weight =
        time < from ? ease((time - start) / (from - start)) : time > to ? ease((end - time) / (end - to)) : 1;
      patch.read(fresh, time, inputs);
      blendInto(old, fresh, weight, order);
    }
    block.push(time, old);
    if (block.count < SAMPLES_PER_CHUNK) continue;
    yield block;
    block.count = 0;
  }
  if (block.count > 0) yield block;
}
