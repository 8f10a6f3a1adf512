import { Matrix4, Quaternion, Vector3 } from 'three';
import { UserError } from '../../../core/base/errors.ts';
import { RADIANS } from '../../../core/math/scalar.ts';
import { numbersOf, stillValue, type Attribute, type Prim } from './prim.ts';

const AXES: Record<string, Vector3> = { X: new Vector3(1, 0, 0), Y: new Vector3(0, 1, 0), Z: new Vector3(0, 0, 1) };
const MAX_FRAMES = 1_000_000;

/** An attribute's numbers at a time code: straight between samples, and held beyond them. */
export function numbersAt(attribute: Attribute | undefined, code: number, quaternion = false): number[] {
  const samples = attribute?.samples;
  if (!samples?.length) return numbersOf(attribute?.value);
  let [low, high] = [0, samples.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    [low, high] = samples[middle][0] <= code ? [middle, high] : [low, middle - 1];
  }
  const [[start, first], [end, second]] = [samples[low], samples[low + 1] ?? samples[low]];
  const [from, to] = [numbersOf(first), numbersOf(second)];
  const share = end > start && to.length === from.length ? Math.max(0, (code - start) / (end - start)) : 0;
  if (quaternion && share > 0)
    return new Quaternion().fromArray(from).slerp(new Quaternion().fromArray(to), share).toArray();
  return from.map((value, part) => (share > 0 ? value + (to[part] - value) * share : value));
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

export interface PrimMotion {
  /** It ignores its parents. */
  reset: boolean;
  codes: number[];
  matrixAt(code: number): number[];
}

export function motionOf(prim: Prim, codesPerFrame: number): PrimMotion {
  const order = [stillValue(prim, 'xformOpOrder') ?? []].flat().map(String);
  const reset = order.lastIndexOf('!resetXformStack!');
  const ops = order.slice(reset + 1).map((name) => ({
    kind: name.split(':')[1] ?? '',
    inverted: name.startsWith('!invert!'),
    attribute: prim.attributes.get(name.replace('!invert!', '')),
  }));
  return {
    reset: reset >= 0,
    codes: sampleCodes(
      ops.map(({ attribute }) => attribute),
      codesPerFrame,
    ),
    matrixAt: (code) =>
      ops.reduce((product, { kind, inverted, attribute }) => {
        const matrix = opMatrix(kind, numbersAt(attribute, code, kind === 'orient'));
        return product.multiply(inverted ? matrix.invert() : matrix);
      }, new Matrix4()).elements,
  };
}
