/**
 * Rotations in the stage's convention: heading, pitch and bank in degrees, R = Ry(H)·Rx(P)·Rz(B).
 * A quaternion is x, y, z, w. Outputs may alias inputs, and nothing here allocates.
 */
import { DEGREES, RADIANS, unwrapAngle, type Numbers } from './scalar.ts';

export type Quat = Float64Array;

export function newQuat(x = 0, y = 0, z = 0, w = 1): Quat {
  return Float64Array.of(x, y, z, w);
}

/** Reads three angles at `hpb[at]`. */
export function quatFromHpb(out: Quat, hpb: ArrayLike<number>, at = 0): Quat {
  const heading = (hpb[at] * RADIANS) / 2;
  const pitch = (hpb[at + 1] * RADIANS) / 2;
  const bank = (hpb[at + 2] * RADIANS) / 2;
  const sh = Math.sin(heading);
  const ch = Math.cos(heading);
  const sp = Math.sin(pitch);
  const cp = Math.cos(pitch);
  const sb = Math.sin(bank);
  const cb = Math.cos(bank);
  out[0] = ch * sp * cb + sh * cp * sb;
  out[1] = sh * cp * cb - ch * sp * sb;
  out[2] = ch * cp * sb - sh * sp * cb;
  out[3] = ch * cp * cb + sh * sp * sb;
  return out;
}

/** Below this the item looks straight up or down, and only the sum or difference of heading and bank is defined. */
const POLE = 1e-9;

/** Writes angles at `out[at]`: pitch within ±90°, the others within ±180°. `q` need not be of unit length. */
export function hpbFromQuat(out: Numbers, at: number, q: Quat): void {
  solveHpb(out, at, q, 0);
  out[at] = unwrapAngle(out[at], 0) + 0;
  out[at + 2] = unwrapAngle(out[at + 2], 0) + 0;
}

/** Like `hpbFromQuat`, but of all equivalent triples writes the one nearest to what `out[at]` held: no flips. */
export function hpbNearest(out: Numbers, at: number, q: Quat): void {
  const heading = out[at];
  const pitch = out[at + 1];
  const bank = out[at + 2];
  solveHpb(out, at, q, bank);
  const h1 = unwrapAngle(out[at], heading);
  const p1 = unwrapAngle(out[at + 1], pitch);
  const b1 = unwrapAngle(out[at + 2], bank);
  const h2 = unwrapAngle(h1 + 180, heading);
  const p2 = unwrapAngle(180 - p1, pitch);
  const b2 = unwrapAngle(b1 + 180, bank);
  const direct = Math.abs(h1 - heading) + Math.abs(p1 - pitch) + Math.abs(b1 - bank);
  const overTheTop = Math.abs(h2 - heading) + Math.abs(p2 - pitch) + Math.abs(b2 - bank);
  const flip = overTheTop < direct;
  out[at] = flip ? h2 : h1;
  out[at + 1] = flip ? p2 : p1;
  out[at + 2] = flip ? b2 : b1;
}

/** Solves for heading ± bank, which stays accurate at the poles where the usual arcsine does not. */
function solveHpb(out: Numbers, at: number, q: Quat, bankAtPole: number): void {
  const x = q[0];
  const y = q[1];
  const z = q[2];
  const w = q[3];
  const down = Math.sqrt((w + x) ** 2 + (y - z) ** 2);
  const up = Math.sqrt((w - x) ** 2 + (y + z) ** 2);
  let halfDifference = Math.atan2(y - z, w + x) * DEGREES;
  let halfSum = Math.atan2(y + z, w - x) * DEGREES;
  if (up < POLE) halfSum = halfDifference + bankAtPole;
  else if (down < POLE) halfDifference = halfSum - bankAtPole;
  out[at] = halfSum + halfDifference;
  out[at + 1] = 2 * Math.atan2(down, up) * DEGREES - 90;
  out[at + 2] = halfSum - halfDifference;
}

/** `a`·`b`: `b` acts first, in the frame that `a` sets up. */
export function multiplyQuat(out: Quat, a: Quat, b: Quat): Quat {
  const x = a[3] * b[0] + a[0] * b[3] + a[1] * b[2] - a[2] * b[1];
  const y = a[3] * b[1] - a[0] * b[2] + a[1] * b[3] + a[2] * b[0];
  const z = a[3] * b[2] + a[0] * b[1] - a[1] * b[0] + a[2] * b[3];
  out[3] = a[3] * b[3] - a[0] * b[0] - a[1] * b[1] - a[2] * b[2];
  out[0] = x;
  out[1] = y;
  out[2] = z;
  return out;
}

export function invertQuat(out: Quat, q: Quat): Quat {
  out[0] = -q[0];
  out[1] = -q[1];
  out[2] = -q[2];
  out[3] = q[3];
  return out;
}

export function normaliseQuat(q: Quat): Quat {
  const length = Math.sqrt(dot(q, q));
  for (let index = 0; index < 4; index++) q[index] /= length;
  return q;
}

function dot(a: Quat, b: Quat): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3];
}

/** The smallest turn from `a` to `b`, in degrees. */
export function angleBetween(a: Quat, b: Quat): number {
  const sign = dot(a, b) < 0 ? -1 : 1;
  let apart = 0;
  let together = 0;
  for (let index = 0; index < 4; index++) {
    apart += (a[index] - sign * b[index]) ** 2;
    together += (a[index] + sign * b[index]) ** 2;
  }
  return 4 * Math.atan2(Math.sqrt(apart), Math.sqrt(together)) * DEGREES;
}

/** Blends along the shorter arc at constant speed. */
export function slerp(out: Quat, a: Quat, b: Quat, amount: number): Quat {
  const half = (angleBetween(a, b) * RADIANS) / 2;
  const sine = Math.sin(half);
  const fromA = sine < 1e-9 ? 1 - amount : Math.sin((1 - amount) * half) / sine;
  const fromB = (sine < 1e-9 ? amount : Math.sin(amount * half) / sine) * (dot(a, b) < 0 ? -1 : 1);
  for (let index = 0; index < 4; index++) out[index] = a[index] * fromA + b[index] * fromB;
  return out;
}

/** Turns the vector at `vector[from]` and writes it at `out[at]`. */
export function rotateVector(out: Numbers, at: number, q: Quat, vector: ArrayLike<number>, from = 0): void {
  const x = vector[from];
  const y = vector[from + 1];
  const z = vector[from + 2];
  const tx = 2 * (q[1] * z - q[2] * y);
  const ty = 2 * (q[2] * x - q[0] * z);
  const tz = 2 * (q[0] * y - q[1] * x);
  out[at] = x + q[3] * tx + q[1] * tz - q[2] * ty;
  out[at + 1] = y + q[3] * ty + q[2] * tx - q[0] * tz;
  out[at + 2] = z + q[3] * tz + q[0] * ty - q[1] * tx;
}

/** From unit right, up and forward vectors that start at the three offsets in `m`. */
export function quatFromAxes(out: Quat, m: ArrayLike<number>, right: number, up: number, forward: number): Quat {
  const xx = 1 + m[right] - m[up + 1] - m[forward + 2];
  const yy = 1 - m[right] + m[up + 1] - m[forward + 2];
  const zz = 1 - m[right] - m[up + 1] + m[forward + 2];
  const ww = 1 + m[right] + m[up + 1] + m[forward + 2];
  const xy = m[up] + m[right + 1];
  const xz = m[forward] + m[right + 2];
  const yz = m[forward + 1] + m[up + 2];
  const xw = m[up + 2] - m[forward + 1];
  const yw = m[forward] - m[right + 2];
  const zw = m[right + 1] - m[up];
  const most = Math.max(xx, yy, zz, ww);
  out[0] = most === ww ? xw : most === xx ? xx : most === yy ? xy : xz;
  out[1] = most === ww ? yw : most === xx ? xy : most === yy ? yy : yz;
  out[2] = most === ww ? zw : most === xx ? xz : most === yy ? yz : zz;
  out[3] = most === ww ? ww : most === xx ? xw : most === yy ? yw : zw;
  return normaliseQuat(out);
}
