/** Affine transforms as twelve numbers: the X, Y and Z columns, then the translation. Nothing here allocates. */
import { multiplyQuat, newQuat, quatFromAxes, quatFromHpb, rotateVector, type Quat } from './rotation.ts';
import type { Numbers } from './scalar.ts';

export type Transform = Float64Array;

export const TRANSLATION = 9;

export interface Pivot {
  position: readonly number[];
  rotation: readonly number[];
}

export function newTransform(): Transform {
  return Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0);
}

const turn = newQuat();
const pivotTurn = newQuat();
const scratch = newTransform();

/** T(position)·R(pivot)·R(rotation)·S·T(−pivot), from position, rotation and scale in `motion[0..8]`. */
export function composeTransform(out: Transform, motion: ArrayLike<number>, pivot: Pivot): Transform {
  multiplyQuat(turn, quatFromHpb(pivotTurn, pivot.rotation), quatFromHpb(turn, motion, 3));
  out.fill(0);
  for (let axis = 0; axis < 3; axis++) {
    out[axis * 4] = motion[6 + axis];
    rotateVector(out, axis * 3, turn, out, axis * 3);
  }
  transformPoint(out, TRANSLATION, out, pivot.position);
  for (let axis = 0; axis < 3; axis++) out[TRANSLATION + axis] = motion[axis] - out[TRANSLATION + axis];
  return out;
}

export function transformPoint(out: Numbers, at: number, m: Transform, point: ArrayLike<number>, from = 0): void {
  const x = point[from];
  const y = point[from + 1];
  const z = point[from + 2];
  for (let row = 0; row < 3; row++) out[at + row] = m[row] * x + m[3 + row] * y + m[6 + row] * z + m[9 + row];
}

/** `a`·`b`. `out` may be either of them. */
export function multiplyTransform(out: Transform, a: Transform, b: Transform): Transform {
  for (let column = 0; column < 9; column += 3) {
    for (let row = 0; row < 3; row++) {
      scratch[column + row] = a[row] * b[column] + a[3 + row] * b[column + 1] + a[6 + row] * b[column + 2];
    }
  }
  transformPoint(scratch, TRANSLATION, a, b, TRANSLATION);
  out.set(scratch);
  return out;
}

/** The same transform in axes of the other handedness, which have Z mirrored. `out` may be `m`. */
export function mirrorTransform(out: Transform, m: ArrayLike<number>): Transform {
  for (let at = 0; at < 12; at++) out[at] = (at % 3 === 2) === (at >= 6 && at < 9) ? m[at] : 0 - m[at];
  return out;
}

export function cross(out: Numbers, at: number, m: ArrayLike<number>, a: number, b: number): void {
  out[at] = m[a + 1] * m[b + 2] - m[a + 2] * m[b + 1];
  out[at + 1] = m[a + 2] * m[b] - m[a] * m[b + 2];
  out[at + 2] = m[a] * m[b + 1] - m[a + 1] * m[b];
}

export function determinant(m: Transform): number {
  return m[0] * (m[4] * m[8] - m[5] * m[7]) + m[1] * (m[5] * m[6] - m[3] * m[8]) + m[2] * (m[3] * m[7] - m[4] * m[6]);
}

/** Returns false, leaving `out` alone, when a scale of zero leaves nothing to invert. */
export function invertTransform(out: Transform, m: Transform): boolean {
  const scale = 1 / determinant(m);
  if (!Number.isFinite(scale)) return false;
  cross(scratch, 0, m, 3, 6);
  cross(scratch, 3, m, 6, 0);
  cross(scratch, 6, m, 0, 3);
  for (let row = 0; row < 3; row++) {
    scratch[TRANSLATION + row] = -(
      scratch[row * 3] * m[9] +
      scratch[row * 3 + 1] * m[10] +
      scratch[row * 3 + 2] * m[11]
    );
  }
  for (let row = 0; row < 3; row++) {
    for (let column = 0; column < 3; column++) out[column * 3 + row] = scratch[row * 3 + column] * scale;
    out[TRANSLATION + row] = scratch[TRANSLATION + row] * scale;
  }
  return true;
}

export function columnLength(m: ArrayLike<number>, at: number): number {
  return Math.sqrt(m[at] ** 2 + m[at + 1] ** 2 + m[at + 2] ** 2);
}

function normaliseColumn(m: Transform, at: number): boolean {
  const length = columnLength(m, at);
  for (let row = 0; row < 3; row++) m[at + row] /= length;
  return length > 0;
}

/** The rotation with scale and shear taken out. Forward is kept exactly, since that is where a camera looks. */
export function rotationOf(out: Quat, m: Transform): Quat {
  scratch.set(m);
  cross(scratch, 0, m, 3, 6);
  if (!normaliseColumn(scratch, 6) || !normaliseColumn(scratch, 0)) {
    out.fill(0);
    out[3] = 1;
    return out;
  }
  cross(scratch, 3, scratch, 6, 0);
  return quatFromAxes(out, scratch, 0, 3, 6);
}

/** The scale that goes with `rotationOf`. A mirrored transform gets a negative X. */
export function scaleOf(out: Numbers, at: number, m: Transform): void {
  for (let axis = 0; axis < 3; axis++) out[at + axis] = columnLength(m, axis * 3);
  if (determinant(m) < 0) out[at] = -out[at];
}
