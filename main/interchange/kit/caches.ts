/** Geometry that a file gives anew for each sample. */
import { Vector3 } from 'three';
import { UserError } from '../../../core/base/errors.ts';
import { NO_TRS } from '../../../core/model/rig.ts';
import { countTriangles, type ImportedModel, type MeshPart, type ModelNode } from './model.ts';
import { MAX_MODEL_NODES } from './modelFlaws.ts';
import type { CornerValues, PolygonMesh } from './polygons.ts';
import { showingTrack, type SampledNode, type Showing } from './sampledScene.ts';
import { checkLimit, MAX_TRIANGLES } from './validate.ts';

/** As many as a stored rig has room for. */
const MAX_CACHED_POINTS = 70_000_000;
/** The cosine of the angle from its point's mean normal beyond which a face keeps its own. */
const CREASE = Math.cos(0.7);

export type Geometry = Pick<SampledNode, 'parts' | 'tracks' | 'model'>;

export interface GeometrySamples {
  name: string;
  /** Rising seconds, and at least one. */
  times: number[];
  /** Three numbers each. */
  pointsAt(index: number): ArrayLike<number>;
  /** What joins the points: lists that are the same for every sample, unless the topology changes. */
  topologyAt(index: number): ArrayLike<number>[];
  partsAt(index: number): MeshPart[];
}

export function sameNumbers(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  if (a === b || a.length !== b.length) return a === b;
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}

/** A model that shows each sample's nodes until the next sample. */
export function flipBook(name: string, times: number[], nodesAt: (index: number) => ModelNode[]): ImportedModel {
  const nodes: ModelNode[] = [];
  const tracks = times.flatMap((time, index) => {
    const showing: Showing = [[time, true]];
    if (index > 0) showing.unshift([times[0], false]);
    if (index + 1 < times.length) showing.push([times[index + 1], false]);
    const track = showingTrack(showing);
    const own = nodesAt(index).map((node) => ({ ...track, node: nodes.push({ ...node, hidden: index > 0 }) - 1 }));
    checkLimit(nodes.length, MAX_MODEL_NODES, 'samples of geometry that changes its topology');
    return own;
  });
  const [before, end] = times.slice(-2);
  const playing = { name, start: times[0], end, step: end - before, tracks };
  return { nodes, clips: [playing], playing };
}

/** Points that only move blend from sample to sample. Where more changes, each sample holds. */
export function cachedGeometry(samples: GeometrySamples): Geometry {
  const { name, times } = samples;
  if (times.length < 2) return { parts: samples.partsAt(0) };
  const [first, topology] = [samples.pointsAt(0), samples.topologyAt(0)];
  checkLimit((times.length * first.length) / 3, MAX_CACHED_POINTS, 'cached points');
  const values = new Float32Array(times.length * first.length);
  let moves = false;
  const steady = times.every((_, index) => {
    const points = samples.pointsAt(index);
    if (points.length !== first.length) return false;
    values.set(points, index * first.length);
    moves ||= !sameNumbers(points, first);
    return samples.topologyAt(index).every((list, at) => sameNumbers(list, topology[at]));
  });
  if (steady)
    return {
      parts: samples.partsAt(0),
      tracks: moves ? [{ path: 'points', interpolation: 'linear', times, values }] : [],
    };
  let size = 0;
  const model = flipBook(name, times, (index) => {
    const parts = samples.partsAt(index);
    for (const part of parts) size += countTriangles(part) || part.positions.length / 3;
    checkLimit(size, MAX_TRIANGLES, 'triangles');
    return parts.length > 0 ? [{ name: `${name} ${index + 1}`, rest: NO_TRS, parts }] : [];
  });
  return model.nodes.length > 0 ? { model } : {};
}

/** Dots, or with `curves` a line through each run of that many points. */
export function strandParts(
  points: ArrayLike<number>,
  material: MeshPart['material'],
  curves?: { counts: ArrayLike<number>; closed: boolean },
): MeshPart[] {
  const positions = Float32Array.from(points);
  const part = { positions, material, points: new Uint32Array(Math.floor(points.length / 3)).map((_, at) => at) };
  if (!curves) return points.length > 0 ? [{ ...part, mode: 'points' }] : [];
  const indices: number[] = [];
  let first = 0;
  for (const count of Array.from(curves.counts)) {
    if (!(count >= 0 && first + count <= part.points.length))
      throw new UserError('a curve has a point that does not exist');
    for (let at = 1; at < count + +(curves.closed && count > 2); at++)
      indices.push(first + at - 1, first + (at % count));
    first += count;
  }
  return indices.length > 0 ? [{ ...part, mode: 'lines', indices: Uint32Array.from(indices) }] : [];
}

export type Spread = 'corner' | 'point' | 'face' | 'whole';

/** Values as USD and Alembic spread them over a mesh, perhaps through a list of indices. */
export function spreadValues(
  values: ArrayLike<number>,
  size: number,
  spread: Spread,
  indices: ArrayLike<number> = [],
): CornerValues {
  const at: CornerValues['at'] = (corner, point, face) => {
    const place = spread === 'corner' ? corner : spread === 'point' ? point : spread === 'face' ? face : 0;
    return size * (indices.length > 0 ? indices[place] : place);
  };
  return { size, values, at };
}

/** Normals for a mesh that has none and is meant to look smooth. Sharp edges stay sharp. */
export function smoothNormals(mesh: Pick<PolygonMesh, 'points' | 'counts' | 'corners' | 'clockwise'>): CornerValues {
  const { points, counts, corners } = mesh;
  // The normals of the points come first, and those of the faces after them.
  const faces = points.length;
  const values = new Float32Array(faces + 3 * counts.length);
  const [normal, from, to, origin] = [0, 1, 2, 3].map(() => new Vector3());
  for (
    let face = 0, first = 0;
    face < counts.length && first + counts[face] <= corners.length;
    first += counts[face++]
  ) {
    if (counts[face] < 0) break;
    normal.set(0, 0, 0);
    origin.fromArray(points, 3 * corners[first]);
    for (let at = first + 2; at < first + counts[face]; at++) {
      from.fromArray(points, 3 * corners[at - 1]).sub(origin);
      normal.add(from.cross(to.fromArray(points, 3 * corners[at]).sub(origin)));
    }
    normal.setLength(mesh.clockwise ? -1 : 1).toArray(values, faces + 3 * face);
    for (let at = first; at < first + counts[face]; at++)
      from
        .fromArray(values, 3 * corners[at])
        .add(normal)
        .toArray(values, 3 * corners[at]);
  }
  for (let at = 0; at < faces; at += 3) normal.fromArray(values, at).normalize().toArray(values, at);
  const isSmooth = (point: number, face: number): boolean =>
    from.fromArray(values, 3 * point).dot(to.fromArray(values, faces + 3 * face)) > CREASE;
  return { size: 3, values, at: (_, point, face) => (isSmooth(point, face) ? 3 * point : faces + 3 * face) };
}
