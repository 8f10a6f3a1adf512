import { Matrix4, Quaternion, Vector3 } from 'three';
import { UserError } from '../../../core/base/errors.ts';
import { RADIANS } from '../../../core/math/scalar.ts';
import type { Motion } from '../kit/sampledScene.ts';
import { numbersOf, stillTokens, type Attribute, type Prim, type Value } from './prim.ts';

const AXES: Record<string, Vector3> = { X: new Vector3(1, 0, 0), Y: new Vector3(0, 1, 0), Z: new Vector3(0, 0, 1) };
const MAX_FRAMES = 1_000_000;

/** The last sample at or before a code, or else the first. */
function placeOf(samples: [number, Value][], code: number): number {
  let [low, high] = [0, samples.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    [low, high] = samples[middle][0] <= code ? [middle, high] : [low, middle - 1];
  }
  return low;
}

/** For what never blends, such as tokens and indices. */
export function heldAt(attribute: Attribute | undefined, code: number): Value | undefined {
  const samples = attribute?.samples;
  return samples?.length ? samples[placeOf(samples, code)][1] : attribute?.value;
}

/** An attribute's numbers at a time code: straight between samples, and held beyond them. */
export function numbersAt(attribute: Attribute | undefined, code: number, quaternions = false): number[] {
  const samples = attribute?.samples;
  if (!samples?.length) return numbersOf(attribute?.value);
  const low = placeOf(samples, code);
  const [[start, first], [end, second]] = [samples[low], samples[low + 1] ?? samples[low]];
  const [from, share] = [numbersOf(first), end > start ? (code - start) / (end - start) : 0];
  const to = share > 0 ? numbersOf(second) : [];
  if (to.length !== from.length) return from;
  if (!quaternions) return from.map((value, part) => value + (to[part] - value) * share);
  for (let at = 0; at < from.length; at += 4) Quaternion.slerpFlat(from, at, from, at, to, at, share);
  return from;
}

/** The matrix of one entry in lists of translations, quaternions and scales. A list may be empty. */
export function composedAt([moves, turns, sizes]: number[][], index: number): Matrix4 {
  const [real = 1, x = 0, y = 0, z = 0] = turns.slice(4 * index, 4 * index + 4);
  const vector = (list: number[], usual: number): Vector3 =>
    3 * index < list.length ? new Vector3().fromArray(list, 3 * index) : new Vector3().setScalar(usual);
  return new Matrix4().compose(vector(moves, 0), new Quaternion(x, y, z, real).normalize(), vector(sizes, 1));
}

/** The codes of some attributes' samples, and with `step` also every frame between them. */
export function sampleCodes(attributes: (Attribute | undefined)[], step?: number): number[] {
  const given = [...new Set(attributes.flatMap((attribute) => attribute?.samples?.map(([code]) => code) ?? []))].sort(
    (a, b) => a - b,
  );
  if (given.length < 2 || !step) return given.length > 0 ? given : [0];
  const [first, last] = [Math.ceil(given[0] / step), Math.floor(given[given.length - 1] / step)];
  if (!(last - first <= MAX_FRAMES)) throw new UserError(`an animation is longer than ${MAX_FRAMES} frames`);
  const all = [...given, ...Array.from({ length: last - first + 1 }, (_, index) => (first + index) * step)].sort(
    (a, b) => a - b,
  );
  return all.filter((code, index) => index === 0 || code - all[index - 1] > step / 1000);
}

function opMatrix(kind: string, values: number[]): Matrix4 {
  const matrix = new Matrix4();
  const [, verb, axes] = /^([a-z]+)([XYZ]*)$/.exec(kind) ?? [];
  const vector = (rest: number): [number, number, number] =>
    [...'XYZ'].map((axis, index) => (axes ? (axis === axes ? values[0] : rest) : values[index])) as [
      number,
      number,
      number,
    ];
  if (values.length === 0) return matrix;
  if (verb === 'translate') return matrix.makeTranslation(...vector(0));
  if (verb === 'scale') return matrix.makeScale(...vector(1));
  if (verb === 'transform') return matrix.fromArray(values);
  if (verb === 'orient')
    return matrix.makeRotationFromQuaternion(new Quaternion(values[1], values[2], values[3], values[0]).normalize());
  if (verb !== 'rotate') throw new UserError(`xformOp:${kind} is not a transform`);
  // The first axis named acts first, but the angles always stand in the order X, Y, Z.
  for (const axis of axes) {
    matrix.premultiply(
      new Matrix4().makeRotationAxis(AXES[axis], values[axes.length > 1 ? 'XYZ'.indexOf(axis) : 0] * RADIANS),
    );
  }
  return matrix;
}

export interface Clock {
  codesPerSecond: number;
  codesPerFrame: number;
}

export const secondsOf = (codes: number[], { codesPerSecond }: Clock): number[] =>
  codes.map((code) => code / codesPerSecond);

/** With `reset`, it ignores its parents. */
export function motionOf(prim: Prim, clock: Clock): Motion & { reset: boolean } {
  const order = stillTokens(prim, 'xformOpOrder');
  const reset = order.lastIndexOf('!resetXformStack!');
  const ops = order.slice(reset + 1).map((name) => ({
    kind: name.split(':')[1] ?? '',
    inverted: name.startsWith('!invert!'),
    attribute: prim.attributes.get(name.replace('!invert!', '')),
  }));
  const codes = sampleCodes(
    ops.map(({ attribute }) => attribute),
    clock.codesPerFrame,
  );
  return {
    reset: reset >= 0,
    times: secondsOf(codes, clock),
    matrixAt: (index) =>
      ops.reduce((product, { kind, inverted, attribute }) => {
        const matrix = opMatrix(kind, numbersAt(attribute, codes[index], kind === 'orient'));
        return product.multiply(inverted ? matrix.invert() : matrix);
      }, new Matrix4()),
  };
}
