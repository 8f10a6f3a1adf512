/** FBX's angles, which are degrees about X, Y and Z in an order that each model chooses. */
import { Euler, Matrix4, type EulerOrder, type Quaternion } from 'three';
import { RADIANS } from '../../../core/math/scalar.ts';
import type { FbxObject } from './document.ts';
import { ROTATION_ORDERS } from './format.ts';

const outerFirst = (order: string): EulerOrder => [...order].reverse().join('') as EulerOrder;

export function orderOf(model: FbxObject): string {
  return (model.number('RotationActive', 0) !== 0 && ROTATION_ORDERS[model.number('RotationOrder', 0)]) || 'XYZ';
}

export function eulerOf([x, y, z]: number[], order: string): Euler {
  return new Euler(x * RADIANS, y * RADIANS, z * RADIANS, outerFirst(order));
}

export function anglesOf(turn: Quaternion, order: string): number[] {
  const { x, y, z } = new Euler().setFromQuaternion(turn, outerFirst(order));
  return [x, y, z].map((angle) => angle / RADIANS);
}

export function turning(angles: number[], order = 'XYZ'): Matrix4 {
  return new Matrix4().makeRotationFromEuler(eulerOf(angles, order));
}
