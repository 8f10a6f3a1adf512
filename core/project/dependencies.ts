import { TARGET, upstreamOf } from '../graph/graph.ts';
import { optionOf, type NodeTypes } from '../graph/nodeType.ts';
import type { Item } from '../scene/item.ts';
import { CLIP_SPEED } from '../scene/itemTypes.ts';
import { itemsBy } from './itemTable.ts';
import { inOrder, type Project, type Trait } from './project.ts';
import { movesItem } from './traits.ts';

/** The ids of the traits that a trait's graph names, and of the items that it names with all that carries or aims them. */
export function namedBy(project: Project, trait: Trait, types: NodeTypes): { traits: Set<string>; items: Set<string> } {
  const live = new Set(upstreamOf(trait.graph, TARGET));
  const traits = new Set<string>();
  const items = new Set<string>();
  const reach = (id: string | null): void => {
    const item = id === null ? undefined : project.items[id];
    if (!item || items.has(item.id)) return;
    items.add(item.id);
    reach(item.parent);
    reach(item.target);
    // The other joints of its model may carry it.
    if (item.type !== 'joint' || item.id === trait.item || item.parent === null) return;
    for (const other of itemsBy(project.items, 'parent')(item.parent)) if (other.type === 'joint') reach(other.id);
  };
  for (const node of trait.graph.nodes) {
    const type = live.has(node.id) ? types.find(node.type) : undefined;
    for (const option of type?.options ?? []) {
      const value = type ? optionOf(node, type, option.name) : '';
      if (option.kind === 'trait') traits.add(value);
      if (option.kind === 'item') reach(value || trait.item);
    }
  }
  return { traits, items };
}

/** The other traits whose values a trait's graph reads, by name or through an item and what carries or aims it. */
export function traitsReadBy(project: Project, trait: Trait, types: NodeTypes): Trait[] {
  const { traits, items } = namedBy(project, trait, types);
  if (traits.size + items.size === 0) return [];
  // Item nodes read motion alone, so a lens or colour trait may depend on where its own item is.
  return Object.values(project.traits).filter(
    (other) =>
      other !== trait &&
      (traits.has(other.id) || (items.has(other.item) && (movesItem(other) || other.channel === CLIP_SPEED.name))),
  );
}

/** Whether `orderTraits` may differ between two projects, given the ids of the items that do. */
export function mayReorder(before: Project, after: Project, changedItems: readonly string[]): boolean {
  const relinked = (id: string): boolean => {
    const [old, now] = [before.items[id], after.items[id]] as (Item | undefined)[];
    return old?.parent !== now?.parent || old?.target !== now?.target;
  };
  return before.traits !== after.traits || changedItems.some(relinked);
}

export interface TraitOrder {
  /** Every trait, each after those that it reads. */
  order: Trait[];
  reads: Map<string, Trait[]>;
  /** Traits that read each other in a ring, if there are any. The first is repeated at the end. */
  loop?: Trait[];
}

export function orderTraits(project: Project, types: NodeTypes): TraitOrder {
  const result: TraitOrder = { order: [], reads: new Map() };
  const path: Trait[] = [];
  const visit = (trait: Trait): void => {
    if (path.includes(trait)) result.loop ??= [...path.slice(path.indexOf(trait)), trait];
    if (result.reads.has(trait.id)) return;
    const reads = traitsReadBy(project, trait, types);
    result.reads.set(trait.id, reads);
    path.push(trait);
    reads.forEach(visit);
    path.pop();
    result.order.push(trait);
  };
  inOrder(project.traits).forEach(visit);
  return result;
}
