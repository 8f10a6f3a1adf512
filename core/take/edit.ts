/** Edits of a take's samples. Each gives new samples and leaves its source alone. Times are timeline seconds. */
import type { PunchStep, RecipeStep } from '../project/recipe.ts';
import { valueAt } from './curve.ts';
import { fillGaps } from './fill.ts';
import { reshape, STEP, type Motion, type Span } from './reshape.ts';
import { Samples } from './samples.ts';
import { sampleAt } from './takeReader.ts';

/** The span must lie within the samples. */
export function trim({ samples, inputs }: Motion, [from, to]: Span): Samples {
  const result = new Samples(samples.width);
  const value = new Float64Array(samples.width);
  sampleAt(value, samples, inputs, from);
  result.push(from, value);
  for (let row = samples.indexAt(from) + 1; row < samples.count && samples.time(row) < to; row++)
    result.push(samples.time(row), samples.rows, row * samples.stride + 1);
  sampleAt(value, samples, inputs, to);
  result.push(to, value);
  return result;
}

/** `move` must rise. Of samples that rounding puts at one time, the last is kept. */
export function moveInTime({ samples }: Motion, move: (time: number) => number): Samples {
  const result = new Samples(samples.width, samples.count);
  for (let row = 0; row < samples.count; row++) {
    const time = move(samples.time(row));
    if (row > 0 && time <= result.time(result.count - 1)) result.count--;
    result.push(time, samples.rows, row * samples.stride + 1);
  }
  return result;
}

/** The mean over time, not over samples, of a window centred on each. It narrows to nothing at the span's ends. */
function centredMean(times: Float64Array, values: Float64Array, [from, to]: Span, reach: number): Float64Array {
  const heights = values.map((value) => value - values[0]);
  const areas = new Float64Array(times.length);
  for (let row = 1; row < times.length; row++)
    areas[row] = areas[row - 1] + ((heights[row] + heights[row - 1]) / 2) * (times[row] - times[row - 1]);
  /** Each edge of the window only moves forwards. */
  const edge = (): ((time: number) => number) => {
    let row = 0;
    return (time) => {
      while (row < times.length - 1 && times[row + 1] <= time) row++;
      return areas[row] + ((heights[row] + valueAt(times, heights, time, row)) / 2) * (time - times[row]);
    };
  };
  const [areaBehind, areaAhead] = [edge(), edge()];
  return times.map((time, row) => {
    const half = Math.min(reach, time - from, to - time);
    return half < 1e-4 ? values[row] : values[0] + (areaAhead(time + half) - areaBehind(time - half)) / (2 * half);
  });
}

/** Blurs with a bell `seconds` wide. It adds no lag, and leaves steady motion and the ends of the span in place. */
export function smooth(motion: Motion, span: Span, picked: readonly boolean[], seconds: number): Samples {
  const shape = (times: Float64Array, values: Float64Array): Float64Array =>
    [1, 2, 3].reduce((curve) => centredMean(times, curve, span, seconds / 6), values);
  return reshape(motion, { spans: [span], picked, step: Math.max(STEP, seconds / 24), shape });
}

export interface KeyMove {
  /** Which number of the value. */
  part: number;
  time: number;
  newTime: number;
  value: number;
  /** How long before and after the two times the curve follows, less and less. Above zero. */
  falloff: number;
}

/** Moves one point of one curve in time and value. */
export function moveKey(motion: Motion, { part, time, newTime, value, falloff }: KeyMove): Samples {
  const old = new Float64Array(motion.samples.width);
  sampleAt(old, motion.samples, motion.inputs, time);
  const [from, to] = [Math.min(time, newTime) - falloff, Math.max(time, newTime) + falloff];
  return reshape(motion, {
    spans: [[from, to]],
    picked: Array.from(old, (_, index) => index === part),
    step: Math.max(STEP, falloff / 60),
    marks: [time, newTime],
    shape: (times, values) =>
      times.map((now) => {
        const share = now < newTime ? (now - from) / (newTime - from) : (to - now) / (to - newTime);
        const was = valueAt(times, values, now + (time - newTime) * share);
        return was + (value - old[part]) * share * share * (3 - 2 * share);
      }),
  });
}

/** Plays a take at `speed` with `origin` staying put, and then moves it by `shift`. */
export interface TimeMove {
  origin: number;
  speed: number;
  shift: number;
}

export function movedTime({ origin, speed, shift }: TimeMove, time: number): number {
  return origin + (time - origin) / speed + shift;
}

/** Any of the edits above, as data. */
export type CurveEdit = Exclude<RecipeStep, PunchStep>;

export function applyEdit(motion: Motion, edit: CurveEdit): Samples {
  switch (edit.kind) {
    case 'trim':
      return trim(motion, edit.span);
    case 'move':
      return moveInTime(motion, (time) => movedTime(edit.move, time));
    case 'smooth':
      return smooth(motion, edit.span, edit.picked, edit.seconds);
    case 'fill':
      return fillGaps(motion, edit.spans, edit.picked);
    case 'key':
      return moveKey(motion, edit.move);
  }
}
