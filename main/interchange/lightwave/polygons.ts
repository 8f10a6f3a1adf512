/** Turns LightWave's polygons into right-handed triangles. */
import { Vector3 } from 'three';
import type { MeshMaterial, MeshPart } from '../kit/model.ts';
import { triangulate } from '../kit/polygons.ts';
import { uvMapsOf } from './materials.ts';
import type { Layer, Polygon } from './objectParser.ts';
import type { Surface } from './surfaces.ts';

/** Smoothing compares every pair of faces at a point, so a point with more than this stays sharp. */
const MAX_SMOOTHED_FACES = 1024;

/** Twice the area, along the side from which the corners run counter-clockwise. */
function areaOf(corners: readonly Vector3[]): Vector3 {
  const [sum, term] = [new Vector3(), new Vector3()];
  corners.forEach((corner, index) => sum.add(term.crossVectors(corner, corners[(index + 1) % corners.length])));
  return sum;
}

/** The polygons of one surface. */
export function meshPart(
  layer: Layer,
  polygons: readonly Polygon[],
  surface: Surface,
  material: MeshMaterial,
): MeshPart {
  const { smoothing } = surface;
  const positionOf = (point: number): Vector3 => {
    const position = new Vector3().fromArray(layer.points, point * 3);
    return position.setZ(0 - position.z);
  };
  const faces = polygons.map(({ points, uvs }) => {
    const reversed = points.toReversed();
    return { points: reversed, uvs, normal: areaOf(reversed.map(positionOf)).normalize() };
  });
  const normalsAt: Vector3[][] = [];
  if (smoothing > 0)
    for (const { points, normal } of faces) for (const point of points) (normalsAt[point] ??= []).push(normal);
  const limit = Math.cos(Math.min(smoothing, Math.PI));
  const smoothed = (point: number, own: Vector3): Vector3 => {
    if (normalsAt[point].length > MAX_SMOOTHED_FACES) return own;
    const sum = new Vector3();
    for (const other of normalsAt[point]) if (other.dot(own) >= limit) sum.add(other);
    return sum.lengthSq() > 0 ? sum.normalize() : own;
  };

  const [positions, normals, indices]: number[][] = [[], [], []];
  const sets = uvMapsOf(surface).map((name) => ({ name, values: [] as number[] }));
  for (const face of faces) {
    if (face.normal.lengthSq() === 0) continue;
    const corners = face.points.map(positionOf);
    for (const corner of triangulate(face.points, layer.points)) indices.push(positions.length / 3 + corner);
    face.points.forEach((point, corner) => {
      positions.push(...corners[corner]);
      normals.push(...(smoothing > 0 ? smoothed(point, face.normal) : face.normal));
      for (const { name, values } of sets) {
        const [u, v] = face.uvs?.get(name)?.get(point) ?? layer.uvs.get(name)?.get(point) ?? [0, 0];
        values.push(u, 1 - v);
      }
    });
  }
  const uvs = sets.map(({ values }) => Float32Array.from(values));
  return {
    positions: Float32Array.from(positions),
    normals: Float32Array.from(normals),
    uvs: uvs.at(0),
    moreUvs: uvs.slice(1),
    indices: Uint32Array.from(indices),
    material,
  };
}
