import {
  BoxGeometry,
  ConeGeometry,
  CylinderGeometry,
  PlaneGeometry,
  SphereGeometry,
  TorusGeometry,
  type BufferGeometry,
} from 'three';

const UNIT_SHAPES: Record<string, (() => BufferGeometry) | undefined> = {
  sphere: () => new SphereGeometry(0.5, 40, 20),
  cylinder: () => new CylinderGeometry(0.5, 0.5, 1, 64),
  cone: () => new ConeGeometry(0.5, 1, 48),
  torus: () => new TorusGeometry(0.375, 0.125, 16, 48).rotateX(Math.PI / 2).scale(1, 4, 1),
  plane: () => new PlaneGeometry().rotateX(-Math.PI / 2),
};

/** It fills a one-metre cube about the origin, with its axis along Y. The plane lies flat in it. Any other is a box. */
export function unitShape(shape: string): BufferGeometry {
  return (Object.hasOwn(UNIT_SHAPES, shape) ? UNIT_SHAPES[shape]?.() : undefined) ?? new BoxGeometry();
}
