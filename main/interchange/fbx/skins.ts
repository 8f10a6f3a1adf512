/** Skins: which joints bend a mesh, and from where. */
import { Matrix4 } from 'three';
import { UserError } from '../../../core/base/errors.ts';
import type { ImportContext } from '../kit/importer.ts';
import { Influences } from '../kit/influences.ts';
import { MAX_MODEL_NODES } from '../kit/modelFlaws.ts';
import { checkLimit } from '../kit/validate.ts';
import type { Take } from './animation.ts';
import type { FbxObject } from './document.ts';
import type { Parts } from './geometry.ts';
import type { Placed } from './hierarchy.ts';
import { listOf, textOf } from './record.ts';

export interface Skin {
  deformer: FbxObject;
  /** `inverseBind` takes the mesh's space to the joint's, as they were when bound. */
  clusters: { cluster: FbxObject; joint: Placed; inverseBind: Matrix4 }[];
  /** Where the mesh was then. */
  bind: Matrix4;
}

export interface SkinContext extends Pick<ImportContext, 'note'> {
  placed: Map<FbxObject, Placed>;
  axes: Matrix4;
  rest: Take;
}

function matrixIn({ record }: FbxObject, name: string): Matrix4 {
  const list = listOf(record, name);
  if (list.length !== 0 && list.length !== 16) throw new UserError('a skin has a bind matrix that is incomplete');
  return list.length > 0 ? new Matrix4().fromArray(list) : new Matrix4();
}

/** As a share of their size. */
function difference({ elements: a }: Matrix4, { elements: b }: Matrix4): number {
  return Math.max(...a.map((value, at) => Math.abs(value - b[at]) / Math.max(1, Math.abs(value))));
}

export function skinOf(owner: Placed, { placed, axes, rest, note }: SkinContext): Skin | undefined {
  const skins = (owner.mesh?.sources('Deformer') ?? []).flatMap((deformer): Skin[] => {
    const clusters = (deformer.subtype === 'Skin' ? deformer.sources('Deformer') : []).flatMap((cluster) => {
      const joint = placed.get(cluster.sources('Model')[0]);
      if (!joint) note('Parts of a skin whose joint is not in the file were left out.');
      return joint ? { cluster, joint, inverseBind: matrixIn(cluster, 'Transform') } : [];
    });
    if (clusters.length === 0) return [];
    checkLimit(clusters.length, MAX_MODEL_NODES, 'joints in a skin');
    const [{ cluster, inverseBind }] = clusters;
    return [{ deformer, clusters, bind: matrixIn(cluster, 'TransformLink').multiply(inverseBind).premultiply(axes) }];
  });
  if (skins.length < 2) return skins.at(0);
  // Models that share a mesh may each have bound it to a skeleton of their own.
  note('A mesh with several skins follows the one that was bound nearest to where it stands.');
  const world = owner.world(rest, 0);
  return skins.reduce((best, next) => (difference(next.bind, world) < difference(best.bind, world) ? next : best));
}

/** Whether a mesh is ever anywhere but where it was bound. */
export function leavesBind(owner: Placed, { bind }: Skin, takes: Take[]): boolean {
  return takes.some(
    (take) => owner.lineage.some((placed) => placed.moves(take)) || difference(owner.world(take, 0), bind) > 1e-3,
  );
}

/** Points that no joint moves follow the one after the last cluster's, which stands for the mesh's own node. */
export function addInfluences(parts: Parts, skin: Skin, points: number, note: ImportContext['note']): void {
  const { deformer, clusters } = skin;
  const kind = textOf(deformer.record, 'SkinningType');
  if (kind === 'DualQuaternion' || (kind === 'Blend' && listOf(deformer.record, 'BlendWeights').some(Boolean)))
    note('Dual-quaternion skins are blended linearly, so twisted joints look thinner.');
  if (clusters.some(({ cluster }) => textOf(cluster.record, 'Mode') === 'Additive'))
    note('Additive skins are blended as ordinary ones.');
  const influences = new Influences(points);
  clusters.forEach(({ cluster }, joint) => {
    const weights = listOf(cluster.record, 'Weights');
    listOf(cluster.record, 'Indexes').forEach((point, at) => influences.add(point, joint, weights[at]));
  });
  for (const part of parts)
    Object.assign(
      part,
      influences.of(part.points, () => clusters.length, note),
    );
}
