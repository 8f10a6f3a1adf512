/** Catmull-Clark subdivision. Points are smoothed; UVs and colours are spread evenly over each face. */
import { Vector3 } from 'three';
import type { CornerValues, PolygonMesh } from '../kit/polygons.ts';

type Visit = (face: number, corner: number, next: number, previous: number) => void;

function eachCorner({ counts }: Pick<PolygonMesh, 'counts'>, visit: Visit): void {
  for (let face = 0, first = 0; face < counts.length; first += counts[face++]) {
    const count = counts[face];
    for (let at = 0; at < count; at++)
      visit(face, first + at, first + ((at + 1) % count), first + ((at + count - 1) % count));
  }
}

function add(to: Float64Array, at: number, from: ArrayLike<number>, source: number, weight: number): void {
  for (let axis = 0; axis < 3; axis++) to[3 * at + axis] += from[3 * source + axis] * weight;
}

interface Edge {
  index: number;
  ends: [number, number];
  faces: number[];
}

/** All of them, and the one that leaves each corner. */
function edgesOf(mesh: PolygonMesh): { edges: Edge[]; leaving: Edge[] } {
  const byEnds = new Map<number, Edge>();
  const leaving: Edge[] = [];
  eachCorner(mesh, (face, corner, next) => {
    const ends: Edge['ends'] = [mesh.corners[corner], mesh.corners[next]];
    const key = Math.min(...ends) * mesh.points.length + Math.max(...ends);
    const edge = byEnds.get(key) ?? { index: byEnds.size, ends, faces: [] };
    byEnds.set(key, edge);
    edge.faces.push(face);
    leaving.push(edge);
  });
  return { edges: [...byEnds.values()], leaving };
}

/** The old points, then one for each edge, then one for each face. */
function smoothedPoints(mesh: PolygonMesh, edges: Edge[], keepsCorners: boolean): Float64Array {
  const { points, counts, corners } = mesh;
  const count = Math.floor(points.length / 3);
  const firstFace = count + edges.length;
  const smoothed = new Float64Array(3 * (firstFace + counts.length));
  eachCorner(mesh, (face, corner) => add(smoothed, firstFace + face, points, corners[corner], 1 / counts[face]));

  const [valences, borders] = [new Uint32Array(count), new Uint32Array(count)];
  const [around, alongBorder] = [new Float64Array(3 * count), new Float64Array(3 * count)];
  eachCorner(mesh, (face, corner) => add(around, corners[corner], smoothed, firstFace + face, 1));
  for (const { index, ends, faces } of edges) {
    const inner = faces.length === 2;
    for (const face of inner ? faces : []) add(smoothed, count + index, smoothed, firstFace + face, 1 / 4);
    ends.forEach((point, end) => {
      add(smoothed, count + index, points, point, inner ? 1 / 4 : 1 / 2);
      add(inner ? around : alongBorder, point, points, ends[1 - end], 1);
      valences[point]++;
      if (!inner) borders[point]++;
    });
  }
  valences.forEach((valence, point) => {
    const inner = valence > 0 && borders[point] === 0;
    const slides = borders[point] === 2 && !(keepsCorners && valence === 2);
    add(smoothed, point, points, point, inner ? 1 - 2 / valence : slides ? 3 / 4 : 1);
    if (inner) add(smoothed, point, around, point, 1 / valence ** 2);
    else if (slides) add(smoothed, point, alongBorder, point, 1 / 8);
  });
  return smoothed;
}

/** For the four corners of the quad that each corner becomes. */
function spread(mesh: PolygonMesh, layer: CornerValues): CornerValues {
  const { size } = layer;
  const middles = new Float64Array(mesh.counts.length * size);
  const values = new Float32Array(4 * mesh.corners.length * size);
  const valueAt = (face: number, corner: number, part: number): number =>
    layer.values[layer.at(corner, mesh.corners[corner], face) + part] || 0;
  eachCorner(mesh, (face, corner) => {
    for (let part = 0; part < size; part++)
      middles[face * size + part] += valueAt(face, corner, part) / mesh.counts[face];
  });
  eachCorner(mesh, (face, corner, next, previous) => {
    for (let part = 0; part < size; part++) {
      const [own, after, before] = [corner, next, previous].map((at) => valueAt(face, at, part));
      [own, (own + after) / 2, middles[face * size + part], (own + before) / 2].forEach(
        (value, at) => (values[(4 * corner + at) * size + part] = value),
      );
    }
  });
  return { size, values, at: (corner) => corner * size };
}

function splitOnce(mesh: PolygonMesh, keepsCorners: boolean): PolygonMesh {
  const { edges, leaving } = edgesOf(mesh);
  const firstEdge = Math.floor(mesh.points.length / 3);
  const [corners, faces] = [new Uint32Array(4 * leaving.length), new Uint32Array(leaving.length)];
  eachCorner(mesh, (face, corner, _, previous) => {
    const [after, before] = [corner, previous].map((at) => firstEdge + leaving[at].index);
    corners.set([mesh.corners[corner], after, firstEdge + edges.length + face, before], 4 * corner);
    faces[corner] = face;
  });
  return {
    points: smoothedPoints(mesh, edges, keepsCorners),
    counts: new Uint8Array(faces.length).fill(4),
    corners,
    clockwise: mesh.clockwise,
    materialOf: (face) => mesh.materialOf(faces[face]),
    colors: mesh.colors && spread(mesh, mesh.colors),
    uvs: mesh.uvs?.map((set) => spread(mesh, set)),
  };
}

function smoothNormals(mesh: PolygonMesh): CornerValues {
  const { points, corners, clockwise } = mesh;
  const values = new Float64Array(points.length);
  const [own, after, before] = [new Vector3(), new Vector3(), new Vector3()];
  eachCorner(mesh, (_, corner, next, previous) => {
    own.fromArray(points, 3 * corners[corner]);
    after.fromArray(points, 3 * corners[next]).sub(own);
    before.fromArray(points, 3 * corners[previous]).sub(own);
    add(values, corners[corner], after.cross(before).toArray(), 0, clockwise ? -1 : 1);
  });
  for (let at = 0; at < values.length; at += 3) own.fromArray(values, at).normalize().toArray(values, at);
  return { size: 3, values, at: (_, point) => 3 * point };
}

/** The first level makes a quad of each corner. With `keepsCorners`, the corners of an open surface stay where they are. */
export function subdivided(cage: PolygonMesh, levels: number, keepsCorners: boolean): PolygonMesh {
  let mesh = cage;
  for (let level = 0; level < levels; level++) mesh = splitOnce(mesh, keepsCorners);
  return { ...mesh, normals: smoothNormals(mesh) };
}
