import type { MeshPart } from '../kit/model.ts';
import { byVertex } from '../kit/polygons.ts';
import { numbersOf, stillNumbers, stillTokens, targetsOf, type Prim } from './prim.ts';

export interface BlendShape {
  name: string;
  /** The name that an animation knows it by, and its own weight for that one's. */
  driver: string;
  weightAt: (weight: number) => number;
  /** For each point of the mesh. */
  offsets: Float32Array;
  normals?: Float32Array;
}

/** An in-between is a morph of its own: what it adds to the straight way, at full weight where the shape passes it. */
function withInBetweens(driver: string, target: Prim, points: number): BlendShape[] {
  const listed = stillNumbers(target, 'pointIndices');
  const spread = (name: string): Float32Array => {
    const [given, all] = [stillNumbers(target, name), new Float32Array(3 * points)];
    given.forEach((value, at) => (all[listed.length > 0 ? 3 * listed[Math.floor(at / 3)] + (at % 3) : at] = value));
    return all;
  };
  const offsets = spread('offsets');
  const normals = stillNumbers(target, 'normalOffsets').some(Boolean) ? spread('normalOffsets') : undefined;
  const between = [...target.attributes].flatMap(([name, { metadata }]) => {
    const [weight] = numbersOf(metadata?.weight);
    return /^inbetweens:[^:]+$/.test(name) && weight && weight !== 1 ? { name, weight } : [];
  });
  const stops = [...new Set([0, 1, ...between.map(({ weight }) => weight)])].sort((a, b) => a - b);
  const corrections = between.map(({ name, weight: own }): BlendShape => {
    const weightAt = (weight: number): number => {
      const span = Math.max(
        0,
        stops.slice(0, -1).findLastIndex((stop) => stop <= weight),
      );
      const share = (weight - stops[span]) / (stops[span + 1] - stops[span]);
      return stops[span] === own ? 1 - share : stops[span + 1] === own ? share : 0;
    };
    const added = spread(name).map((value, at) => value - own * offsets[at]);
    return { name: `${driver} ${name.split(':')[1]}`, driver, weightAt, offsets: added };
  });
  return [{ name: driver, driver, weightAt: (weight) => weight, offsets, normals }, ...corrections];
}

export function blendShapesOf(mesh: Prim, note: (text: string) => void): BlendShape[] {
  const names = stillTokens(mesh, 'skel:blendShapes');
  const targets = targetsOf(mesh, 'skel:blendShapeTargets');
  const points = names.length > 0 ? Math.floor(stillNumbers(mesh, 'points').length / 3) : 0;
  return names.flatMap((name, index) => {
    const target = targets.at(index);
    if (!target || points === 0) note(`The blend shape ${name} was not found.`);
    return target && points > 0 ? withInBetweens(name, target, points) : [];
  });
}

export function morphedParts(parts: MeshPart[], shapes: BlendShape[]): MeshPart[] {
  return parts.map((part) => ({
    ...part,
    morphs: shapes.map(({ name, offsets, normals }) => ({
      name,
      positions: byVertex(part.points ?? [], offsets),
      normals: normals && part.normals && byVertex(part.points ?? [], normals),
    })),
  }));
}
