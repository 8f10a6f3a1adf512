import { PerspectiveCamera, Sphere, Vector3 } from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import { RADIANS } from '../../core/math/scalar.ts';
import { toThreePoint } from './scene/axes.ts';
import { GRID_LAYER, GUIDE_LAYER } from './scene/guides.ts';
import type { Size } from './scene/shotCamera.ts';

const EMPTY_STAGE = new Sphere(new Vector3(), 4);
const SMALLEST_RADIUS = 0.05;

/** A free viewpoint that is no item: drag turns it, right-drag slides it and the wheel moves it nearer. */
export class OrbitView {
  readonly eye = new PerspectiveCamera(35);
  readonly controls: OrbitControls;

  constructor(canvas: HTMLCanvasElement, onChange: () => void) {
    toThreePoint(this.eye.position, [10, 4.2, -5]);
    this.eye.layers.enable(GUIDE_LAYER);
    this.eye.layers.enable(GRID_LAYER);
    this.controls = new OrbitControls(this.eye, canvas);
    this.controls.minDistance = SMALLEST_RADIUS;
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
  frame(bounds: Sphere): void {
    const { center, radius } = bounds.isEmpty() ? EMPTY_STAGE : bounds;
    const halfAngle = Math.atan(Math.tan((this.eye.fov / 2) * RADIANS) * Math.min(1, this.eye.aspect));
    const distance = Math.max(radius, SMALLEST_RADIUS) / Math.sin(halfAngle);
    this.eye.position.sub(this.controls.target).setLength(distance).add(center);
    this.controls.target.copy(center);
    this.controls.update();
  }

  dispose(): void {
    this.controls.dispose();
  }
}
