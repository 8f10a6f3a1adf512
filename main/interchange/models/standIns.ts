/** Light geometry that is drawn in place of a model. */
import { Material } from '@gltf-transform/core';
import { MeshoptSimplifier } from 'meshoptimizer';
import type { Vec3 } from '../../../core/math/scalar.ts';
import { NO_TRS } from '../../../core/model/rig.ts';
import { unitShape } from '../../../core/model/shapes.ts';
import type { Item } from '../../../core/scene/item.ts';
import type { Asset } from '../../store/batch.ts';
import { countTriangles, type MeshMaterial, type MeshPart, type ModelNode } from '../kit/model.ts';
import { byVertex } from '../kit/polygons.ts';
import { Library } from './library.ts';
import { Measure, restPose } from './measure.ts';
import type { StoredModels } from './storedModels.ts';

type StandIn = NonNullable<Item['standIn']>;

const GREY: MeshMaterial = { name: 'Stand-in', color: [0.42, 0.44, 0.48], roughness: 0.9, doubleSided: true };
/** A proxy aims at this share of the triangles, but stops where it would stray by this share of its size. */
const [KEPT_SHARE, MOST_ERROR] = [0.1, 0.02];
const FEWEST_TRIANGLES = 48;

function boxAround(nodes: ModelNode[]): ModelNode[] {
  const { min, max } = new Measure().add(nodes, restPose(nodes)).bounds;
  const { attributes, index } = unitShape('box');
  const positions = (attributes.position.array as Float32Array).map((value, at) => {
    const axis = at % 3;
    return axis < 2 ? (value < 0 ? min : max)[axis] : -(value < 0 ? max : min)[axis];
  });
  return [
    {
      name: 'Box',
      rest: NO_TRS,
      parts: [{ positions, indices: Uint32Array.from(index?.array ?? []), material: GREY }],
    },
  ];
}

function simplified(part: MeshPart, material: MeshMaterial): MeshPart {
  const { positions, joints, weights, points } = part;
  // Vertices that differ only in normal or UV are one here, or every seam would have to stay.
  const same = MeshoptSimplifier.generatePositionRemap(positions, 3);
  const welded = (part.indices ?? same).map((vertex) => same[vertex]);
  const wanted = Math.min(welded.length, 3 * Math.max(FEWEST_TRIANGLES, Math.round(countTriangles(part) * KEPT_SHARE)));
  const [kept] = MeshoptSimplifier.simplify(welded, positions, 3, wanted, MOST_ERROR);
  const used = [...new Set(kept)];
  const places = new Map(used.map((vertex, place) => [vertex, place]));
  return {
    positions: byVertex(used, positions),
    joints: joints && Uint16Array.from(byVertex(used, joints, 4)),
    weights: weights && byVertex(used, weights, 4),
    points: points && Uint32Array.from(used, (vertex) => points[vertex]),
    morphs: part.morphs?.map((morph) => ({ name: morph.name, positions: byVertex(used, morph.positions) })),
    indices: kept.map((vertex) => places.get(vertex) as number),
    material,
  };
}

/** A proxy keeps its model's nodes, so it moves as that does, and its plain colours, but no pictures. */
export async function makeStandIns(
  items: Item[],
  kind: StandIn['kind'],
  models: StoredModels,
  progress: (done: number) => void,
): Promise<{ standIns: StandIn[]; asset: Asset }> {
  await MeshoptSimplifier.ready;
  const library = new Library(() => {});
  const colours = new Map<MeshPart['material'], MeshMaterial>();
  const plain = ({ material }: MeshPart): MeshMaterial => {
    const coloured = material instanceof Material && !material.getBaseColorTexture();
    const color = coloured ? (material.getBaseColorFactor().slice(0, 3) as Vec3) : undefined;
    if (!colours.has(material)) colours.set(material, color ? { ...GREY, color } : GREY);
    return colours.get(material) as MeshMaterial;
  };
  const proxyOf = (node: ModelNode): ModelNode => ({
    ...node,
    parts: node.parts?.filter(({ mode }) => !mode).map((part) => simplified(part, plain(part))),
  });
  const made = new Map<ModelNode[], number>();
  const parts: number[] = [];
  for (const item of items) {
    const nodes = await models.nodesOf(item);
    if (!made.has(nodes)) made.set(nodes, await library.add(kind === 'box' ? boxAround(nodes) : nodes.map(proxyOf)));
    progress(parts.push(made.get(nodes) as number) / items.length);
  }
  const asset = await library.asset();
  return { standIns: parts.map((part) => ({ kind, asset: asset.id, part })), asset };
}
