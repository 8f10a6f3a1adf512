/** Line drawings that help to find things and are no part of the picture. */
import { BufferGeometry, Float32BufferAttribute, LineBasicMaterial, LineSegments } from 'three';
import type { Vec3 } from '../../core/math/scalar.ts';

export const PICTURE_LAYER = 0;
/** A three camera sees these only if it enables them. */
export const GUIDE_LAYER = 1;
export const GRID_LAYER = 2;

export type Guide = LineSegments<BufferGeometry, LineBasicMaterial>;

/** `ends` holds two points for each line. */
export function guide(ends: Vec3[], color: number, opacity = 1): Guide {
  const geometry = new BufferGeometry().setAttribute('position', new Float32BufferAttribute(ends.flat(), 3));
  const material = new LineBasicMaterial({ color, opacity, transparent: true, toneMapped: false, depthWrite: false });
  const lines = new LineSegments(geometry, material);
  lines.layers.set(GUIDE_LAYER);
  return lines;
}

export function loop(points: Vec3[]): Vec3[] {
  return points.flatMap((point, index) => [point, points[(index + 1) % points.length]]);
}

export function rectangle(halfWidth: number, halfHeight: number, z: number): Vec3[] {
  return [
    [-halfWidth, -halfHeight, z],
    [halfWidth, -halfHeight, z],
    [halfWidth, halfHeight, z],
    [-halfWidth, halfHeight, z],
  ];
}

export function circle(radius: number, z: number, count = 24): Vec3[] {
  return Array.from({ length: count }, (_, index) => {
    const angle = (2 * Math.PI * index) / count;
    return [radius * Math.cos(angle), radius * Math.sin(angle), z];
  });
}

/** The edges of a solid with these two ends. */
export function prism(back: Vec3[], front: Vec3[]): Vec3[] {
  return [...loop(back), ...loop(front), ...back.flatMap((point, index) => [point, front[index]])];
}

export function cross(reach: number): Vec3[] {
  return [
    [-reach, 0, 0],
    [reach, 0, 0],
    [0, -reach, 0],
    [0, reach, 0],
    [0, 0, -reach],
    [0, 0, reach],
  ];
}
