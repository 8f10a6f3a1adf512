/** Turns LightWave's polygons into right-handed triangles. */
import { ShapeUtils, Vector2, Vector3 } from 'three';
import type { MeshPart } from '../kit/model.ts';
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

/** Indices into `corners`, three for each triangle. The polygon may be concave. */
function triangulate(corners: readonly Vector3[], normal: Vector3): number[] {
  if (corners.length === 3) return [0, 1, 2];
  const across = new Vector3(...(Math.abs(normal.x) < 0.7 ? [1, 0, 0] : [0, 1, 0])).cross(normal);
  const up = normal.clone().cross(across);
  const flat = corners.map((corner) => new Vector2(corner.dot(across), corner.dot(up)));
  return ShapeUtils.triangulateShape([...flat], []).flatMap((triangle) =>
    ShapeUtils.isClockWise(triangle.map((index) => flat[index])) ? triangle.reverse() : triangle,
  );
}

/** The polygons of one surface. */
export function meshPart(
  layer: Layer,
  polygons: readonly Polygon[],
  { material, smoothing, picture }: Surface,
): MeshPart {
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

  const [positions, normals, uvs, indices]: number[][] = [[], [], [], []];
  for (const face of faces) {
    if (face.normal.lengthSq() === 0) continue;
    const corners = face.points.map(positionOf);
    for (const corner of triangulate(corners, face.normal)) indices.push(positions.length / 3 + corner);
    face.points.forEach((point, corner) => {
      positions.push(...corners[corner]);
      normals.push(...(smoothing > 0 ? smoothed(point, face.normal) : face.normal));
      if (!picture) return;
      const [u, v] = face.uvs?.get(picture.uvMap)?.get(point) ?? layer.uvs.get(picture.uvMap)?.get(point) ?? [0, 0];
      uvs.push(u, 1 - v);
    });
  }
  return {
    positions: Float32Array.from(positions),
    normals: Float32Array.from(normals),
    uvs: picture && Float32Array.from(uvs),
    indices: Uint32Array.from(indices),
    material,
  };
}
