import type { PerspectiveCamera } from 'three';
import { DEGREES } from '../../core/math/scalar.ts';
import { lensOf } from '../../core/scene/lens.ts';
import type { Placed } from './placed.ts';

export interface Size {
  width: number;
  height: number;
}

/**
 * Makes `eye` see what a stage camera sees. Returns the gate: the largest rectangle of the camera's aspect, centred in
 * the view. The lens's field of view spans the gate, and the rest of the view shows what lies outside the shot.
 */
export function lookThrough(eye: PerspectiveCamera, camera: Placed, view: Size): Size {
  const { aspect, zoomFactor, shift } = lensOf(camera.item, camera.values);
  const height = Math.min(view.height, view.width / aspect);
  camera.holder.matrix.decompose(eye.position, eye.quaternion, eye.scale);
  eye.fov = 2 * Math.atan(view.height / height / zoomFactor) * DEGREES;
  eye.aspect = view.width / view.height;
  eye.near = 0.05;
  eye.far = 10_000;
  eye.updateProjectionMatrix();
  const { elements } = eye.projectionMatrix;
  elements[8] = (2 * shift[0] * height * aspect) / view.width;
  elements[9] = (2 * shift[1] * height * aspect) / view.height;
  eye.projectionMatrixInverse.copy(eye.projectionMatrix).invert();
  eye.updateMatrixWorld();
  return { width: height * aspect, height };
}
