/** Turns the polygons of any format into parts. */
import { ShapeUtils, Vector2 } from 'three';
import { UserError } from '../../../core/base/errors.ts';
import type { MeshPart } from './model.ts';
import { checkLimit, MAX_TRIANGLES } from './validate.ts';

/** Twice the area of the triangle of three corners, seen along an axis. */
function turnOf(flat: Vector2[], a: number, b: number, c: number): number {
  return (flat[b].x - flat[a].x) * (flat[c].y - flat[a].y) - (flat[b].y - flat[a].y) * (flat[c].x - flat[a].x);
}

/**
 * Gives places in `corners`, three for each triangle, wound as the polygon is. It may be concave, and may run along a
 * doubled edge to an opening. `corners` are indices into `points`, which has three numbers for each.
 */
export function triangulate(corners: ArrayLike<number>, points: ArrayLike<number>): number[] {
  if (corners.length <= 3) return corners.length === 3 ? [0, 1, 2] : [];
  const along = (corner: number, axis: number): number =>
    points[3 * corners[corner % corners.length] + (axis % 3)] - points[3 * corners[0] + (axis % 3)];
  const normal = [0, 0, 0];
  for (let corner = 0; corner < corners.length; corner++) {
    for (let axis = 0; axis < 3; axis++)
      normal[axis] +=
        along(corner, axis + 1) * along(corner + 1, axis + 2) - along(corner, axis + 2) * along(corner + 1, axis + 1);
  }
  const axis = normal.reduce((best, part, at) => (Math.abs(part) > Math.abs(normal[best]) ? at : best), 0);
  const side = normal[axis] < 0 ? -1 : 1;
  const flat = Array.from(corners, (_, corner) => new Vector2(side * along(corner, axis + 1), along(corner, axis + 2)));
  if (flat.length === 4)
    return turnOf(flat, 0, 1, 2) >= 0 && turnOf(flat, 0, 2, 3) >= 0 ? [0, 1, 2, 0, 2, 3] : [1, 2, 3, 1, 3, 0];
  return ShapeUtils.triangulateShape([...flat], []).flatMap(([a, b, c]) =>
    turnOf(flat, a, b, c) < 0 ? [c, b, a] : [a, b, c],
  );
}

/** Numbers for each corner, however the file spreads them over its mesh. */
export interface CornerValues {
  size: number;
  values: ArrayLike<number>;
  /** Where a corner's numbers start in `values`. `corner` counts through all faces. */
  at(corner: number, point: number, face: number): number;
}

export interface PolygonMesh {
  /** Three numbers each. */
  points: ArrayLike<number>;
  /** How many corners each face has, and the point of each corner. */
  counts: ArrayLike<number>;
  corners: ArrayLike<number>;
  clockwise?: boolean;
  /** Undefined leaves the face out. */
  materialOf(face: number): MeshPart['material'] | undefined;
  normals?: CornerValues;
  colors?: CornerValues;
  /** With the origin at the picture's bottom left, as these formats have it. */
  uvs?: CornerValues[];
}

/** The vertices of one material. Corners that are alike in everything become one. */
class Vertices {
  readonly points: number[] = [];
  readonly indices: number[] = [];
  /** For each layer. */
  readonly values: number[][];
  readonly #layers: CornerValues[];
  readonly #newest = new Map<number, number>();
  /** For each vertex, the one before it at the same point, or -1. */
  readonly #earlier: number[] = [];

  constructor(layers: CornerValues[]) {
    this.#layers = layers;
    this.values = layers.map(() => []);
  }

  of(corner: number, point: number, face: number): number {
    const starts = this.#layers.map((layer) => layer.at(corner, point, face));
    const newest = this.#newest.get(point) ?? -1;
    // The point at the tip of a cone may have thousands, so only the last few are looked at.
    for (let vertex = newest, left = 8; vertex >= 0 && left > 0; vertex = this.#earlier[vertex], left--)
      if (this.#holds(vertex, starts)) return vertex;
    this.#layers.forEach(({ size, values }, layer) => {
      for (let part = 0; part < size; part++) this.values[layer].push(values[starts[layer] + part] || 0);
    });
    this.#earlier.push(newest);
    this.#newest.set(point, this.points.length);
    return this.points.push(point) - 1;
  }

  #holds(vertex: number, starts: number[]): boolean {
    return this.#layers.every(({ size, values }, layer) => {
      for (let part = 0; part < size; part++)
        if (this.values[layer][vertex * size + part] !== (values[starts[layer] + part] || 0)) return false;
      return true;
    });
  }
}

/** Gives each vertex the `size` numbers of its point. */
export function byVertex(points: ArrayLike<number>, values: ArrayLike<number>, size = 3): Float32Array {
  const spread = new Float32Array(points.length * size);
  for (let at = 0; at < spread.length; at++) spread[at] = values[points[Math.floor(at / size)] * size + (at % size)];
  return spread;
}

/** One part for each material. */
export function polygonParts(mesh: PolygonMesh): (MeshPart & { points: Uint32Array })[] {
  const { points, counts, corners, normals, colors } = mesh;
  checkLimit(corners.length - 2 * counts.length, MAX_TRIANGLES, 'triangles');
  const uvs = mesh.uvs?.slice(0, 4) ?? [];
  const layers = [normals, colors, ...uvs].filter((layer) => layer !== undefined);
  const groups = new Map<MeshPart['material'], Vertices>();
  for (let face = 0, first = 0; face < counts.length; first += counts[face++]) {
    if (!(counts[face] >= 0 && first + counts[face] <= corners.length))
      throw new UserError('a mesh has faces with more corners than it lists');
    const own = Array.from({ length: counts[face] }, (_, corner) => corners[first + corner]);
    if (!own.every((point) => point >= 0 && 3 * point + 2 < points.length))
      throw new UserError('a mesh has a face with a point that does not exist');
    const triangles = triangulate(own, points);
    const material = triangles.length > 0 ? mesh.materialOf(face) : undefined;
    if (!material) continue;
    const group = groups.get(material) ?? new Vertices(layers);
    groups.set(material, group);
    const vertices = own.map((point, corner) => group.of(first + corner, point, face));
    for (const corner of mesh.clockwise ? triangles.reverse() : triangles) group.indices.push(vertices[corner]);
  }
  return [...groups].map(([material, group]) => {
    const of = (layer: CornerValues | undefined): Float32Array | undefined =>
      layer && Float32Array.from(group.values[layers.indexOf(layer)]);
    const sets = uvs.map((set) => (of(set) as Float32Array).map((value, at) => (at % 2 ? 1 - value : value)));
    return {
      positions: byVertex(group.points, points),
      ...{ normals: of(normals), colors: of(colors), uvs: sets.at(0), moreUvs: sets.slice(1) },
      points: Uint32Array.from(group.points),
      indices: Uint32Array.from(group.indices),
      material,
    };
  });
}
