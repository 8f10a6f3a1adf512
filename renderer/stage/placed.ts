import { Box3, Group, Matrix4, type Mesh } from 'three';
import { composeTransform, multiplyTransform, newTransform } from '../../core/math/transform.ts';
import { isShown, typeOf, type Item } from '../../core/scene/item.ts';
import { socketIn, type Evaluated } from '../../core/scene/modelPose.ts';
import { toThreeMatrix, toThreeRigid } from './axes.ts';
import { disposeTree } from './dispose.ts';
import type { Visual } from './visual.ts';

const matrix = new Matrix4();
const socket = newTransform();
const WORLD = newTransform();

export function storedValues(item: Item): number[] {
  return typeOf(item).channels.map((channel) => item.values[channel.name] ?? channel.default);
}

/** An item as it is shown now. */
export class Placed {
  item: Item;
  stored: number[];
  values: readonly number[] = [];
  parent: Placed | undefined;
  readonly children = new Set<Placed>();
  /** In our axes: what its motion is within, and its own space. */
  readonly space = newTransform();
  readonly world = newTransform();
  /** Its matrix is `world` in three's axes. It is in the scene unless batches draw all of it. */
  readonly holder: Group;
  readonly visual: Visual;
  /** The last update that placed it, and the last that changed it. */
  placedAt = 0;
  changedAt = -Infinity;
  /** Those of its meshes that were offered for batching. */
  batched: Mesh[] = [];
  #box: Box3 | undefined;

  constructor(item: Item, visual: Visual) {
    this.item = item;
    this.stored = storedValues(item);
    this.visual = visual;
    this.holder = new Group().add(visual.object);
    this.holder.matrixAutoUpdate = false;
  }

  /** Encloses it, in the world and three's axes. */
  get box(): Box3 {
    return (this.#box ??=
      this.visual.box?.()?.applyMatrix4(this.holder.matrix) ?? new Box3().setFromObject(this.holder));
  }

  /** Its parent must have been placed. Says whether it looks different. */
  place(values: readonly number[], joints: readonly Evaluated[]): boolean {
    const { item, visual, holder, space, world } = this;
    space.set(this.parent?.world ?? WORLD);
    if (socketIn(socket, item, values)) multiplyTransform(space, space, socket);
    multiplyTransform(world, space, composeTransform(world, values, item.pivot));
    (visual.rigid ? toThreeRigid : toThreeMatrix)(matrix, world);
    const [shown, deformed] = [isShown(item, values), visual.deform?.(values, joints)];
    const same =
      shown === holder.visible &&
      matrix.equals(holder.matrix) &&
      values.every((value, at) => value === this.values[at]);
    if (same && !deformed) return false;
    this.values = values;
    visual.update?.(values);
    holder.visible = shown;
    holder.matrix.copy(matrix);
    holder.updateMatrixWorld(true);
    this.#box = undefined;
    return true;
  }

  dispose(): void {
    this.visual.dispose?.();
    disposeTree(this.holder);
  }
}

/** These and all that hangs from them. */
export function withAllBelow(tops: Iterable<Placed>): Set<Placed> {
  const family = new Set(tops);
  for (const { children } of family) for (const child of children) family.add(child);
  return family;
}
