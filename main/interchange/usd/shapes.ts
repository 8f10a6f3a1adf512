import {
  BoxGeometry,
  CapsuleGeometry,
  ConeGeometry,
  CylinderGeometry,
  PlaneGeometry,
  SphereGeometry,
  type BufferGeometry,
} from 'three';
import { spreadValues } from '../kit/caches.ts';
import type { PolygonMesh } from '../kit/polygons.ts';
import { stillNumbers, stillValue, type Prim } from './prim.ts';

/** Each along Y, with USD's default sizes. */
export const SHAPES = new Map<string, (size: (name: string, usual: number) => number) => BufferGeometry>([
  ['Cube', (size) => new BoxGeometry(size('size', 2), size('size', 2), size('size', 2))],
  ['Sphere', (size) => new SphereGeometry(size('radius', 1))],
  ['Cylinder', (size) => new CylinderGeometry(size('radius', 1), size('radius', 1), size('height', 2))],
  ['Cone', (size) => new ConeGeometry(size('radius', 1), size('height', 2))],
  ['Capsule', (size) => new CapsuleGeometry(size('radius', 0.5), size('height', 1))],
  ['Plane', (size) => new PlaneGeometry(size('width', 2), size('length', 2)).rotateX(-Math.PI / 2)],
]);

/** For a prim whose type is one of `SHAPES`. */
export function shapeMesh(prim: Prim): Omit<PolygonMesh, 'materialOf'> {
  const geometry = SHAPES.get(prim.type)?.((name, usual) => stillNumbers(prim, name)[0] ?? usual) as BufferGeometry;
  const axis = stillValue(prim, 'axis') ?? 'Z';
  if (axis === 'Z') geometry.rotateX(Math.PI / 2);
  if (axis === 'X') geometry.rotateZ(-Math.PI / 2);
  const { position, normal } = geometry.attributes;
  const corners = geometry.index?.array ?? [];
  const counts = new Uint8Array(corners.length / 3).fill(3);
  return { points: position.array, corners, counts, normals: spreadValues(normal.array, 3, 'point') };
}
