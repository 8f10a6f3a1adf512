import type { Bounds } from '../../../core/commands/models.ts';
import type { Vec3 } from '../../../core/math/scalar.ts';
import {
  mirrorTransform,
  multiplyTransform,
  newTransform,
  transformPoint,
  type Transform,
} from '../../../core/math/transform.ts';
import { placeNode, Pose } from '../../../core/model/pose.ts';
import { TRS_SIZE } from '../../../core/model/rig.ts';
import { countTriangles, type MeshPart, type ModelNode } from '../kit/model.ts';
import { byVertex } from '../kit/polygons.ts';
import { rigOfModel } from './rigOfModel.ts';

export function restPose(nodes: ModelNode[]): Pose {
  return new Pose(rigOfModel({ nodes, clips: [] }));
}

/** A part's positions after its cache, morphs and skin. Those of a skinned one are in the model's space. */
export function deformed(part: MeshPart, { skin }: ModelNode, node: number, pose: Pose): ArrayLike<number> {
  const cached = part.points && pose.points(node);
  if (!cached && !skin && !part.morphs?.length) return part.positions;
  const positions = Float64Array.from(cached && part.points ? byVertex(part.points, cached) : part.positions);
  const first = pose.rig.morphs.findIndex((morph) => morph.node === node);
  part.morphs?.forEach((morph, index) => {
    const weight = pose.weights[first + index];
    if (weight) for (let at = 0; at < positions.length; at++) positions[at] += weight * morph.positions[at];
  });
  const { joints, weights } = part;
  if (!skin || !joints || !weights) return positions;
  const bones = skin.joints.map((joint, place) => {
    const bind = Float64Array.from(
      skin.inverseBinds.subarray(16 * place, 16 * place + 16).filter((_, at) => at % 4 < 3),
    );
    return multiplyTransform(bind, pose.matrices[joint], bind);
  });
  const bent = new Float64Array(positions.length);
  const point = new Float64Array(3);
  for (let at = 0; at < joints.length; at++) {
    if (weights[at] === 0) continue;
    const vertex = 3 * (at >> 2);
    transformPoint(point, 0, bones[joints[at]], positions, vertex);
    for (let axis = 0; axis < 3; axis++) bent[vertex + axis] += weights[at] * point[axis];
  }
  return bent;
}

/** Sums up geometry. It works in right-handed axes, and answers in the stage's. */
export class Measure {
  readonly #min = [Infinity, Infinity, Infinity];
  readonly #max = [-Infinity, -Infinity, -Infinity];
  #triangles = 0;
  #area = 0;

  /** `world` is in the stage's axes. */
  add(nodes: ModelNode[], pose: Pose, world: Transform = newTransform()): this {
    const model = mirrorTransform(newTransform(), world);
    nodes.forEach((node, index) => {
      if (!node.parts || !pose.shown[index]) return;
      const own = node.skin ? model : multiplyTransform(newTransform(), model, pose.matrices[index]);
      const { instances } = node;
      const copy = newTransform();
      for (const part of node.parts) {
        const positions = deformed(part, node, index, pose);
        const placed = new Float64Array(positions.length);
        for (let at = 0; at < (instances?.length ?? 1); at += TRS_SIZE) {
          const matrix = instances ? placeNode(copy, own, instances, at) : own;
          for (let from = 0; from < placed.length; from += 3) transformPoint(placed, from, matrix, positions, from);
          this.#count(part, placed);
        }
      }
    });
    return this;
  }

  /** With nothing in it, its corners are at the origin. */
  get bounds(): Bounds {
    const [low, high] = [this.#min, this.#max].map((corner) =>
      corner.map((value) => (Number.isFinite(value) ? value : 0)),
    );
    const [min, max]: Vec3[] = [
      [low[0], low[1], 0 - high[2]],
      [high[0], high[1], 0 - low[2]],
    ];
    return { min, max, triangles: this.#triangles, area: this.#area };
  }

  #count(part: MeshPart, p: Float64Array): void {
    for (let at = 0; at < p.length; at++) {
      if (p[at] < this.#min[at % 3]) this.#min[at % 3] = p[at];
      if (p[at] > this.#max[at % 3]) this.#max[at % 3] = p[at];
    }
    const { indices } = part;
    const triangles = countTriangles(part);
    this.#triangles += triangles;
    for (let at = 0; at < 3 * triangles; at += 3) {
      const a = 3 * (indices ? indices[at] : at);
      const b = 3 * (indices ? indices[at + 1] : at + 1);
      const c = 3 * (indices ? indices[at + 2] : at + 2);
      const [ux, uy, uz] = [p[b] - p[a], p[b + 1] - p[a + 1], p[b + 2] - p[a + 2]];
      const [vx, vy, vz] = [p[c] - p[a], p[c + 1] - p[a + 1], p[c + 2] - p[a + 2]];
      this.#area += Math.sqrt((uy * vz - uz * vy) ** 2 + (uz * vx - ux * vz) ** 2 + (ux * vy - uy * vx) ** 2) / 2;
    }
  }
}
