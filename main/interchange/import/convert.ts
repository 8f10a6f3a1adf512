/** Brings imported items to metres and Y up in their own channels, so that no extra parent or scale is needed. */
import {
  hpbFromQuat,
  hpbNearest,
  invertQuat,
  multiplyQuat,
  newQuat,
  quatFromHpb,
} from '../../../core/math/rotation.ts';
import type { Quat } from '../../../core/math/rotation.ts';
import { evaluateEnvelope, KEY_TOLERANCE, scaleEnvelope } from '../../../core/scene/keys.ts';
import { frameAt, frameToSeconds, type FrameRate } from '../../../core/time/frameRate.ts';
import { setSampled } from '../kit/importedMotion.ts';
import type { ImportedItem, ImportedScene } from '../kit/importer.ts';
import { checkLimit, MAX_KEYS } from '../kit/validate.ts';

interface Timing {
  rate: FrameRate;
  /** Where turns that repeat or run on are sampled. */
  range: ImportedScene['range'];
}

const LENGTHS = ['Position.X', 'Position.Y', 'Position.Z', 'FocalDistance'];
const ANGLES = ['Rotation.H', 'Rotation.P', 'Rotation.B'];
const NO_TURN = newQuat();
/** Takes a mirrored Z-up file's (x, y, z) to (x, -z, y). */
const UPRIGHT = quatFromHpb(newQuat(), [0, 90, 0]);

export function scaleChannel({ values, envelopes }: ImportedItem, channel: string, factor: number): void {
  if (values?.[channel] !== undefined) values[channel] = values[channel] * factor + 0;
  const envelope = envelopes?.[channel];
  if (envelope) envelopes[channel] = scaleEnvelope(envelope, factor);
}

export function swapChannels({ values = {}, envelopes = {} }: ImportedItem, a: string, b: string): void {
  for (const table of [values, envelopes] as Record<string, unknown>[]) {
    for (const [channel, held] of Object.entries({ [a]: table[b], [b]: table[a] })) {
      if (held === undefined) delete table[channel];
      else table[channel] = held;
    }
  }
}

export function toMetres(item: ImportedItem, metresPerUnit: number): void {
  if (metresPerUnit === 1) return;
  for (const channel of LENGTHS) scaleChannel(item, channel, metresPerUnit);
  if (item.pivot) {
    const [x, y, z] = item.pivot.position.map((length) => length * metresPerUnit);
    item.pivot = { ...item.pivot, position: [x, y, z] };
  }
  const { properties = {} } = item;
  for (const side of ['Width', 'Height']) if (typeof properties[side] === 'number') properties[side] *= metresPerUnit;
}

/** An item that faces along its own +Z must keep its own axes. Any other has them turned, with its geometry. */
export function turnsOwnAxes({ type, target }: ImportedItem): boolean {
  return type !== 'camera' && type !== 'light' && target === undefined;
}

/** The keys' times and every frame between them: angles in other axes do not interpolate alike. */
function turnTimes(item: ImportedItem, { rate, range }: Timing): number[] {
  const byTime = (a: number, b: number): number => a - b;
  const times = ANGLES.flatMap((channel) => item.envelopes?.[channel]?.keys.map(({ time }) => time) ?? []).sort(byTime);
  if (times.length === 0) return [0];
  const goesOn = ANGLES.map((channel) => item.envelopes?.[channel]).some(
    (envelope) => envelope && (envelope.before !== 'constant' || envelope.after !== 'constant'),
  );
  if (goesOn && range) {
    times.push(range.start, range.end);
    times.sort(byTime);
  }
  const [first, last] = [frameAt(times[0], rate), frameAt(times[times.length - 1], rate)];
  checkLimit(last - first, MAX_KEYS / ANGLES.length, 'frames');
  for (let frame = first + 1; frame <= last; frame++) times.push(frameToSeconds(frame, rate));
  return times.sort(byTime).filter((time, index) => index === 0 || time - times[index - 1] > KEY_TOLERANCE);
}

function between(outer: Quat, angles: ArrayLike<number>, inner: Quat): Quat {
  const turn = quatFromHpb(newQuat(), angles);
  return multiplyQuat(turn, multiplyQuat(turn, outer, turn), invertQuat(newQuat(), inner));
}

/** Drops the rounding error of a quarter turn, so that a level item reads 0. */
const tidy = (angle: number): number => Math.round(angle * 1e9) / 1e9 + 0;

function turnRotation(item: ImportedItem, outer: Quat, inner: Quat, timing: Timing): void {
  const { values = {}, envelopes = {} } = item;
  const times = turnTimes(item, timing);
  const columns = ANGLES.map(() => new Float64Array(times.length));
  const angles = new Float64Array(3);
  times.forEach((time, index) => {
    const own = ANGLES.map((name) => (envelopes[name] ? evaluateEnvelope(envelopes[name], time) : (values[name] ?? 0)));
    (index === 0 ? hpbFromQuat : hpbNearest)(angles, 0, between(outer, own, inner));
    angles.forEach((angle, axis) => (columns[axis][index] = tidy(angle)));
  });
  ANGLES.forEach((channel, axis) => {
    delete envelopes[channel];
    setSampled(item, channel, times, columns[axis]);
  });
}

/** Restates an item of a Z-up file in Y-up axes. */
export function toYUp(item: ImportedItem, parent: ImportedItem | undefined, timing: Timing): void {
  const outer = !parent || turnsOwnAxes(parent) ? UPRIGHT : NO_TURN;
  const inner = turnsOwnAxes(item) ? UPRIGHT : NO_TURN;
  if (outer === UPRIGHT) {
    swapChannels(item, 'Position.Y', 'Position.Z');
    scaleChannel(item, 'Position.Y', -1);
  }
  if (inner === UPRIGHT) swapChannels(item, 'Scale.Y', 'Scale.Z');
  if (item.pivot) {
    const [x, y, z] = item.pivot.position;
    const angles = new Float64Array(3);
    hpbFromQuat(angles, 0, between(outer, item.pivot.rotation, outer));
    const [heading, pitch, bank] = angles.map(tidy);
    item.pivot = { position: inner === UPRIGHT ? [x, 0 - z, y] : [x, y, z], rotation: [heading, pitch, bank] };
  }
  if (outer === UPRIGHT || inner === UPRIGHT) turnRotation(item, outer, inner, timing);
}
