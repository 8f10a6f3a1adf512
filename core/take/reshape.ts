import { UserError } from '../base/errors.ts';
import { hpbNearest, newQuat, normaliseQuat, quatFromHpb } from '../math/rotation.ts';
import { unwrapAngle } from '../math/scalar.ts';
import type { TraitInput } from '../project/traits.ts';
import { Samples } from './samples.ts';
import { sampleAt } from './takeReader.ts';

export interface Motion {
  samples: Samples;
  inputs: readonly TraitInput[];
  /** Told how much of a reshaping is done, from 0 to 1. */
  progress?(done: number): void;
}

/** Timeline seconds. */
export type Span = [from: number, to: number];

export interface Reshaping {
  /** Only samples strictly inside these change. They are in order and do not overlap. */
  spans: Span[];
  /** Which numbers of the value change. */
  picked: readonly boolean[];
  /** Where samples are much further apart than this, more are added to carry the new shape. */
  step: number;
  /** Times that must have a sample. */
  marks?: number[];
  /** How far outside a span `shape` must see. */
  margin?: number;
  /** New values for one curve, which has no jumps of a whole turn. */
  shape(times: Float64Array, values: Float64Array, span: Span): Float64Array;
  /** The same for the four curves of a quaternion. Left out, each is shaped alone. */
  shapeTurn?(times: Float64Array, parts: Float64Array[], span: Span): Float64Array[];
}

/** New shapes are sampled about this often. */
export const STEP = 1 / 120;
const MAX_ADDED_SAMPLES = 2_000_000;

/** The same motion with more samples. */
function densified({ samples, inputs }: Motion, { spans, step, marks = [] }: Reshaping): Samples {
  const [start, end] = [samples.time(0), samples.time(samples.count - 1)];
  const wanted = [...marks, ...spans.flat()];
  for (const [from, to] of spans) {
    for (let row = Math.max(0, samples.indexAt(from)); row < samples.count - 1 && samples.time(row) < to; row++) {
      const [first, last] = [Math.max(from, samples.time(row)), Math.min(to, samples.time(row + 1))];
      const parts = Math.round((last - first) / step);
      if (wanted.length + parts > MAX_ADDED_SAMPLES) throw new UserError('That range is too long to edit at once.');
      for (let part = 1; part < parts; part++) wanted.push(first + ((last - first) * part) / parts);
    }
  }
  const result = new Samples(samples.width, samples.count + wanted.length);
  const value = new Float64Array(samples.width);
  let row = 0;
  const copyUntil = (time: number): void => {
    for (; row < samples.count && samples.time(row) <= time; row++)
      result.push(samples.time(row), samples.rows, row * samples.stride + 1);
  };
  for (const time of Float64Array.from(wanted).sort()) {
    copyUntil(time);
    if (time <= start || time >= end || time === result.time(result.count - 1)) continue;
    sampleAt(value, samples, inputs, time);
    result.push(time, value);
  }
  copyUntil(end);
  return result;
}

function reshapeSpan(
  { samples, inputs }: Motion,
  { picked, margin = 0, shape, shapeTurn }: Reshaping,
  span: Span,
): void {
  const { rows, stride } = samples;
  const first = Math.max(0, samples.indexAt(span[0] - margin));
  const last = Math.min(samples.count - 1, samples.indexAt(span[1] + margin) + 1);
  const times = new Float64Array(last - first + 1).map((_, row) => samples.time(first + row));
  const inside = [...times.keys()].filter((row) => times[row] > span[0] && times[row] < span[1]);
  const at = (row: number, part: number): number => (first + row) * stride + 1 + part;
  const shaped = (values: Float64Array): Float64Array => shape(times, values, span);

  for (const { type, offset, width } of inputs) {
    if (type === 'rotation' && picked.slice(offset, offset + width).every(Boolean)) {
      const turn = newQuat();
      const parts = [0, 1, 2, 3].map(() => new Float64Array(times.length));
      for (let row = 0; row < times.length; row++) {
        quatFromHpb(turn, rows, at(row, offset));
        const opposed = row > 0 && parts.reduce((dot, part, axis) => dot + part[row - 1] * turn[axis], 0) < 0;
        for (let axis = 0; axis < 4; axis++) parts[axis][row] = opposed ? -turn[axis] : turn[axis];
      }
      const curves = shapeTurn?.(times, parts, span) ?? parts.map(shaped);
      for (const row of inside) {
        for (let axis = 0; axis < 4; axis++) turn[axis] = curves[axis][row];
        hpbNearest(rows, at(row, offset), normaliseQuat(turn));
      }
      continue;
    }
    for (let part = offset; part < offset + width; part++) {
      if (!picked[part]) continue;
      const before = times.map((_, row) => rows[at(row, part)]);
      for (let row = 1; type === 'rotation' && row < times.length; row++)
        before[row] = unwrapAngle(before[row], before[row - 1]);
      const after = shaped(before);
      for (const row of inside) rows[at(row, part)] += after[row] - before[row];
    }
  }
}

/** A copy with some curves changed. A rotation whose three angles are all picked is shaped as a quaternion. */
export function reshape(motion: Motion, reshaping: Reshaping): Samples {
  const samples = densified(motion, reshaping);
  // A quaternion has one curve more than its angles.
  const curves = reshaping.spans.length * (reshaping.picked.filter(Boolean).length + 1);
  let done = 0;
  const shape: Reshaping['shape'] = (...curve) => {
    motion.progress?.(done++ / curves);
    return reshaping.shape(...curve);
  };
  for (const span of reshaping.spans) reshapeSpan({ ...motion, samples }, { ...reshaping, shape }, span);
  return samples;
}
