/** The nodes that a file's models become, with their meshes and skins. */
import { Matrix4 } from 'three';
import { NO_TRS } from '../../../core/model/rig.ts';
import type { SourceNode } from '../kit/characters.ts';
import type { ImportContext } from '../kit/importer.ts';
import { matrixOf, trsOf } from '../kit/trs.ts';
import { checkLimit, MAX_ITEMS } from '../kit/validate.ts';
import type { Take, Takes } from './animation.ts';
import type { Placed } from './hierarchy.ts';
import type { Meshes } from './meshes.ts';
import { weightsOf, type ShapeChannel } from './shapes.ts';
import { leavesBind, skinOf, type Skin, type SkinContext } from './skins.ts';

export interface FbxNode {
  node: SourceNode;
  /** The model that it moves as. */
  placed?: Placed;
  channels?: ShapeChannel[];
}

export interface NodeContext extends SkinContext, Pick<ImportContext, 'progress'> {
  takes: Takes;
  meshes: Meshes;
  /** In Maya, a skinned mesh that is moved from where it was bound takes that move on top of its joints'. */
  movesSkins: boolean;
}

const drawsAnything = ({ mesh, children }: Placed): boolean => mesh !== undefined || children.some(drawsAnything);

class NodeList {
  readonly list: FbxNode[] = [];
  readonly #context: NodeContext;
  readonly #skins = new Map<Placed, Skin>();
  /** Skinned meshes that carry a copy of their skeleton with them. */
  readonly #carriers = new Set<Placed>();
  readonly #indices = new Map<Placed | undefined, number>();

  constructor(context: NodeContext) {
    this.#context = context;
    const all = [...context.placed.values()];
    const users = Map.groupBy(all, ({ mesh }) => mesh);
    for (const placed of all) {
      const skin = skinOf(placed, context);
      if (skin) this.#skins.set(placed, skin);
      if (skin && this.#carries(placed, skin, users.get(placed.mesh)?.length !== 1)) this.#carriers.add(placed);
    }
    const isNeeded = this.#neededTest();
    all.forEach((placed, at) => {
      if (isNeeded(placed)) this.#addModel(placed);
      context.progress(at / all.length);
    });
    for (const [placed, skin] of this.#skins) this.#bind(placed, skin);
  }

  /** A group that holds both a mesh and its skeleton moves the mesh only once: riggers see to that, in ways FBX omits. */
  #carries(placed: Placed, skin: Skin, instanced: boolean): boolean {
    const { movesSkins, takes } = this.#context;
    const [top] = placed.lineage;
    if (!movesSkins || (!instanced && skin.clusters.some(({ joint }) => joint.lineage[0] === top))) return false;
    return leavesBind(placed, skin, takes.all.length > 0 ? takes.all : [takes.rest]);
  }

  /** A skeleton whose work is all done by copies is not. */
  #neededTest(): (placed: Placed) => boolean {
    const [copied, used] = [new Set<Placed>(), new Set<Placed>()];
    for (const [placed, { clusters }] of this.#skins)
      for (const { joint } of clusters) (this.#carriers.has(placed) ? copied : used).add(joint);
    const isNeeded = (placed: Placed): boolean =>
      !copied.has(placed) || used.has(placed) || placed.standsAlone || !!placed.mesh || placed.children.some(isNeeded);
    return isNeeded;
  }

  #add(entry: FbxNode): number {
    checkLimit(this.list.length + 1, MAX_ITEMS, 'items');
    return this.list.push(entry) - 1;
  }

  #plain(placed: Placed, parent: number | undefined): SourceNode {
    return { name: placed.model.name, parent, rest: trsOf(placed.local(this.#context.rest, 0)) };
  }

  #addModel(placed: Placed): void {
    const { meshes, takes, rest } = this.#context;
    const { model, mesh, standsAlone } = placed;
    const { parts, channels } = mesh ? meshes.get(model, mesh, this.#skins.get(placed)) : { parts: [], channels: [] };
    const movers = takes.all.filter((take) => placed.moves(take));
    const isBeyondKeys = (take: Take): boolean => take !== (takes.hasCurrent ? takes.all[0] : movers[0]);
    const node: SourceNode = {
      ...this.#plain(placed, this.#indices.get(placed.parent)),
      standsAlone,
      // Keys hold one take, which is all that a rig with nothing to draw needs.
      articulated: movers.some(isBeyondKeys) && drawsAnything(placed),
      ...(parts.length > 0 && {
        parts,
        weights: channels.flatMap((channel) => weightsOf(channel, rest).at(0)),
        hidden: placed.visibility(rest).at(0)[0] === 0,
      }),
    };
    this.#indices.set(placed, this.#add({ node, placed, channels }));
  }

  #bind(placed: Placed, { clusters, bind }: Skin): void {
    const index = this.#indices.get(placed) as number;
    const { node } = this.list[index];
    if (!node.parts) return;
    const nodeOf = this.#carriers.has(placed) ? this.#copier(index, bind) : (joint: Placed) => this.#indices.get(joint);
    const joints = clusters.map(({ joint }) => nodeOf(joint) as number);
    const inverseBinds = clusters.map(({ inverseBind }) => inverseBind);
    if (node.parts.some((part) => part.joints?.includes(clusters.length))) {
      joints.push(index);
      inverseBinds.push(new Matrix4());
    }
    node.skin = { joints, inverseBinds: Float32Array.from(inverseBinds.flatMap(({ elements }) => elements)) };
  }

  /** Copies joints to below a mesh, under two nodes that undo where it was bound: one alone would have to shear. */
  #copier(mesh: number, bind: Matrix4): (joint: Placed) => number {
    const bound = trsOf(bind);
    const unscaled = [...NO_TRS.slice(0, 7), ...bound.slice(7).map((factor) => 1 / (factor || 1))];
    const unmoved = trsOf(matrixOf([...bound.slice(0, 7), 1, 1, 1]).invert());
    const outer = this.#add({ node: { name: 'Bind scale', parent: mesh, rest: unscaled } });
    const copies = new Map<Placed, number>();
    const top = this.#add({ node: { name: 'Bind', parent: outer, rest: unmoved } });
    const copy = (placed: Placed): number => {
      if (!copies.has(placed))
        copies.set(placed, this.#add({ node: this.#plain(placed, placed.parent ? copy(placed.parent) : top), placed }));
      return copies.get(placed) as number;
    };
    return copy;
  }
}

/** Parents come first. */
export function readNodes(context: NodeContext): FbxNode[] {
  return new NodeList(context).list;
}
