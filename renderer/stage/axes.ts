/** The one place where our left-handed axes meet three's: Z is mirrored, so our forward is three's −Z. */
import { Quaternion, Vector3, type Matrix4 } from 'three';
import { newQuat } from '../../core/math/rotation.ts';
import { rotationOf, TRANSLATION, type Transform } from '../../core/math/transform.ts';

const UNIT = new Vector3(1, 1, 1);
const turn = newQuat();
const position = new Vector3();
const quaternion = new Quaternion();

export function toThreePoint(out: Vector3, point: ArrayLike<number>, at = 0): Vector3 {
  return out.set(point[at], point[at + 1], -point[at + 2]);
}

export function toThreeMatrix(out: Matrix4, m: Transform): Matrix4 {
  return out.set(m[0], m[3], -m[6], m[9], m[1], m[4], -m[7], m[10], -m[2], -m[5], m[8], -m[11], 0, 0, 0, 1);
}

/** Position and direction alone: a scaled parent moves a camera or a light but does not distort it. */
export function toThreeRigid(out: Matrix4, m: Transform): Matrix4 {
  rotationOf(turn, m);
  quaternion.set(-turn[0], -turn[1], turn[2], turn[3]);
  return out.compose(toThreePoint(position, m, TRANSLATION), quaternion, UNIT);
}

/** The reverse of `toThreeMatrix`. */
export function fromThreeMatrix({ elements: e }: Matrix4): Transform {
  return Float64Array.of(e[0], e[1], -e[2], e[4], e[5], -e[6], -e[8], -e[9], e[10], e[12], e[13], -e[14]);
}
