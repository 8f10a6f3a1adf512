/** Bridging stretches of a take from the motion on either side, and by no more than that motion shows. */
import { invertQuat, multiplyQuat, newQuat, normaliseQuat, type Quat } from '../math/rotation.ts';
import { clamp, unwrapAngle } from '../math/scalar.ts';
import { valueAt } from './curve.ts';
import { gapsWithin } from './gaps.ts';
import { reshape, STEP, type Motion, type Span } from './reshape.ts';
import type { Samples } from './samples.ts';
import { sampleAt } from './takeReader.ts';

/** The speed beside a gap is the median of this many stretches, so that a jump in one or two counts for nothing. */
const STRETCHES = 5;
const STRETCH_SECONDS = 0.025;
/** Where the motion turned round in a gap, its speed is trusted for this long. */
const TURN_SECONDS = 0.25;
/** A cubic whose ends are no steeper than this many times its chord does not turn back. */
const STEEPEST = 3;

/** What was held up in a gap comes within this many ticks of its end, and this much faster than the motion around. */
const CATCH_UP_TICKS = 10;
const CATCH_UP_FACTOR = 4;
const TICK_SECONDS = 0.005;

const AXES = [0, 1, 2];

/** The stretches before a span, and those after it. */
function sidesOf([from, to]: Span): Span[][] {
  return [from - STRETCHES * STRETCH_SECONDS, to].map((first) =>
    Array.from({ length: STRETCHES }, (_, index): Span => [
      first + index * STRETCH_SECONDS,
      first + (index + 1) * STRETCH_SECONDS,
    ]),
  );
}

function medianSpeed(changes: number[]): number {
  return changes.sort((a, b) => a - b)[changes.length >> 1] / STRETCH_SECONDS;
}

/**
 * How far a value has come at each time, on a cubic that changes it by `change` over the span. It goes one way only,
 * unless the two speeds are opposed; then it turns, as far out as the slower one would carry it.
 */
function bridge([from, to]: Span, change: number, speeds: number[]): (time: number) => number {
  const seconds = to - from;
  const turn = speeds[0] * speeds[1] < 0 ? Math.min(...speeds.map(Math.abs)) * Math.min(seconds, TURN_SECONDS) : 0;
  const [leaving, arriving] = speeds.map((speed) =>
    clamp(speed * seconds, Math.min(0, STEEPEST * change) - turn, Math.max(0, STEEPEST * change) + turn),
  );
  return (time) => {
    const done = clamp((time - from) / seconds, 0, 1);
    const left = 1 - done;
    return change * done * done * (3 - 2 * done) + done * left * (leaving * left - arriving * done);
  };
}

function shape(times: Float64Array, values: Float64Array, span: Span): Float64Array {
  const change = ([from, to]: Span): number => valueAt(times, values, to) - valueAt(times, values, from);
  const speeds = sidesOf(span).map((side) => medianSpeed(side.map(change)));
  const [start, come] = [valueAt(times, values, span[0]), bridge(span, change(span), speeds)];
  return times.map((time) => start + come(time));
}

/** The shortest turn from one orientation to another, as its axis times its angle in radians. */
function turnBetween(from: Quat, to: Quat): number[] {
  const [x, y, z, w] = multiplyQuat(newQuat(), to, invertQuat(newQuat(), from));
  const sine = Math.hypot(x, y, z);
  const scale = sine === 0 ? 0 : ((w < 0 ? -2 : 2) * Math.atan2(sine, Math.abs(w))) / sine;
  return [x * scale, y * scale, z * scale];
}

function turned(from: Quat, turn: number[]): Quat {
  const angle = Math.hypot(...turn);
  const [x, y, z] = turn.map((part) => (angle === 0 ? 0 : (part * Math.sin(angle / 2)) / angle));
  return multiplyQuat(newQuat(), newQuat(x, y, z, Math.cos(angle / 2)), from);
}

/** The shortest turn, or a longer one to the same end if that is where the speeds of both sides lead. */
function likeliestTurn(shortest: number[], speeds: number[][], seconds: number): number[] {
  const angle = Math.hypot(...shortest);
  const along = angle > 1e-6 ? shortest : speeds[0];
  const axis = along.map((part) => part / (Math.hypot(...along) || 1));
  const [first, second] = speeds.map((speed) => {
    const reach = seconds * AXES.reduce((dot, part) => dot + speed[part] * axis[part], 0);
    return Math.round((reach - angle) / (2 * Math.PI));
  });
  const longer = axis.map((part) => part * (angle + 2 * Math.PI * first));
  const leads = (speed: number[]): boolean =>
    Math.hypot(...AXES.map((part) => speed[part] * seconds - longer[part])) < Math.PI / 2;
  return first === second && speeds.every(leads) ? longer : shortest;
}

function shapeTurn(times: Float64Array, parts: Float64Array[], span: Span): Float64Array[] {
  const at = (time: number): Quat => normaliseQuat(Float64Array.from(parts, (part) => valueAt(times, part, time)));
  const change = ([from, to]: Span): number[] => turnBetween(at(from), at(to));
  const speeds = sidesOf(span).map((side) => {
    const changes = side.map(change);
    return AXES.map((axis) => medianSpeed(changes.map((turn) => turn[axis])));
  });
  const whole = likeliestTurn(change(span), speeds, span[1] - span[0]);
  const bridges = AXES.map((axis) => bridge(span, whole[axis], [speeds[0][axis], speeds[1][axis]]));
  const start = at(span[0]);
  const result = parts.map(() => new Float64Array(times.length));
  times.forEach((time, row) => {
    const turn = bridges.map((come) => come(time));
    turned(start, turn).forEach((value, part) => (result[part][row] = value));
  });
  return result;
}

export function fillGaps(motion: Motion, spans: Span[], picked: readonly boolean[]): Samples {
  return reshape(motion, { spans, picked, step: STEP, margin: STRETCHES * STRETCH_SECONDS, shape, shapeTurn });
}

/** Marked gaps, each with the leap just after it in which a burst of late samples caught up. */
export function withCatchUps({ samples, inputs }: Motion, gaps: Span[]): Span[] {
  const angular = inputs.flatMap(({ type, width }) => Array<boolean>(width).fill(type === 'rotation'));
  const [before, after] = [new Float64Array(samples.width), new Float64Array(samples.width)];
  /** How far each number moves in each tick. */
  const moves = (first: number, ticks: number): Float64Array[] =>
    Array.from({ length: ticks }, (_, tick) => {
      sampleAt(before, samples, inputs, first + tick * TICK_SECONDS);
      sampleAt(after, samples, inputs, first + (tick + 1) * TICK_SECONDS);
      return after.map((value, part) =>
        Math.abs((angular[part] ? unwrapAngle(value, before[part]) : value) - before[part]),
      );
    });
  const window = CATCH_UP_TICKS * TICK_SECONDS;
  const widened = gaps.map(([from, to]): Span => {
    const around = [...moves(from - 2 * window, 2 * CATCH_UP_TICKS), ...moves(to + window, 2 * CATCH_UP_TICKS)];
    const leaps = (move: number, part: number): boolean =>
      around.every((usual) => move > CATCH_UP_FACTOR * usual[part] + 1e-6);
    return [from, to + TICK_SECONDS * (moves(to, CATCH_UP_TICKS).findLastIndex((move) => move.some(leaps)) + 1)];
  });
  return gapsWithin(widened, samples.time(0), samples.time(samples.count - 1));
}
