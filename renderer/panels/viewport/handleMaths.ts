/** Between an item's channels and its grip: the unscaled frame in the world that handles hold it by. In our axes. */
import { hpbNearest, invertQuat, multiplyQuat, newQuat, quatFromHpb } from '../../../core/math/rotation.ts';
import type { Vec3 } from '../../../core/math/scalar.ts';
import {
  composeTransform,
  invertTransform,
  multiplyTransform,
  newTransform,
  rotationOf,
  TRANSLATION,
  type Pivot,
  type Transform,
} from '../../../core/math/transform.ts';

/** Stands at the pivot. A scaled parent leaves scale in it, which `toThreeRigid` takes out. */
export function gripOf(parent: Transform, values: readonly number[], pivot: Pivot): Transform {
  const grip = composeTransform(newTransform(), [...values.slice(0, 6), 1, 1, 1], { ...pivot, position: [0, 0, 0] });
  return multiplyTransform(grip, parent, grip);
}

/**
 * The position and rotation that put an item's grip at `grip`, with the angles nearest to `near`. Undefined under a
 * parent with a scale of zero.
 */
export function motionFor(
  grip: Transform,
  parent: Transform,
  pivot: Pivot,
  near: Vec3,
): { position: Vec3; rotation: Vec3 } | undefined {
  const local = newTransform();
  if (!invertTransform(local, parent)) return undefined;
  multiplyTransform(local, local, grip);
  const turn = quatFromHpb(newQuat(), pivot.rotation);
  multiplyQuat(turn, invertQuat(turn, turn), rotationOf(newQuat(), local));
  const rotation: Vec3 = [...near];
  hpbNearest(rotation, 0, turn);
  return { position: [...local.subarray(TRANSLATION)] as Vec3, rotation };
}
