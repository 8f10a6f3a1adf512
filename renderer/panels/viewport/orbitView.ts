import { Box3, PerspectiveCamera, Vector3 } from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import { RADIANS } from '../../../core/math/scalar.ts';
import { toThreePoint } from '../../stage/axes.ts';
import { GRID_LAYER, GUIDE_LAYER } from '../../stage/guides.ts';
import type { Size } from '../../stage/shotCamera.ts';

const EMPTY_STAGE = new Box3(new Vector3(-3, 0, -3), new Vector3(3, 1, 3));
const NEAREST = 0.05;
/** The share of the view that framed items take. */
const FILL = 0.9;

/** A free viewpoint that is no item: drag turns it, right-drag slides it and the wheel moves it nearer. */
export class OrbitView {
  readonly eye = new PerspectiveCamera(35);
  readonly controls: OrbitControls;

  constructor(canvas: HTMLCanvasElement, onChange: () => void) {
    toThreePoint(this.eye.position, [10, 4.2, -5]);
    this.eye.layers.enable(GUIDE_LAYER);
    this.eye.layers.enable(GRID_LAYER);
    this.controls = new OrbitControls(this.eye, canvas);
    this.controls.minDistance = NEAREST;
    this.controls.maxDistance = 1e6;
    this.controls.addEventListener('change', onChange);
  }

  /** Fits the projection to the view, and its depth range to the distance from the subject. */
  project({ width, height }: Size): void {
    const distance = this.controls.getDistance();
    this.eye.aspect = width / height;
    this.eye.near = distance / 100;
    this.eye.far = Math.max(1000, distance * 100);
    this.eye.updateProjectionMatrix();
  }

  /** Keeps the direction of view. */
  frame(bounds: Box3): void {
    const box = bounds.isEmpty() ? EMPTY_STAGE : bounds;
    const center = box.getCenter(new Vector3());
    const toEye = this.eye.quaternion.clone().invert();
    const slope = Math.tan((this.eye.fov / 2) * RADIANS) * FILL;
    let distance = NEAREST;
    for (const x of [box.min.x, box.max.x]) {
      for (const y of [box.min.y, box.max.y]) {
        for (const z of [box.min.z, box.max.z]) {
          const corner = new Vector3(x, y, z).sub(center).applyQuaternion(toEye);
          const offCentre = Math.max(Math.abs(corner.x) / this.eye.aspect, Math.abs(corner.y));
          distance = Math.max(distance, corner.z + offCentre / slope);
        }
      }
    }
    this.eye.position.sub(this.controls.target).setLength(distance).add(center);
    this.controls.target.copy(center);
    this.controls.update();
  }

  dispose(): void {
    this.controls.dispose();
  }
}
