/** What must hold for every project and every edit, checked in one place so that no command can miss it. */
import { UserError } from '../base/errors.ts';
import type { NodeTypes } from '../graph/nodeType.ts';
import type { Item } from '../scene/item.ts';
import type { Change } from './changes.ts';
import { mayReorder, orderTraits } from './dependencies.ts';
import { itemsBy, valuesOf } from './itemTable.ts';
import type { Project } from './project.ts';
import { traitName } from './traits.ts';

export const MAX_NESTING = 256;

/** Describes the first broken reference or impossible setting, if there is one. Of the items it checks `suspects`. */
export function findFlaw(project: Project, suspects: Iterable<Item> = valuesOf(project.items)): string | undefined {
  const { items, traits, takes, scene } = project;
  if (scene.lastFrame <= scene.firstFrame) return 'the last frame is not after the first';
  for (const item of suspects) {
    if (item.target !== null && !items[item.target]) return `the target of "${item.name}" is missing`;
    let depth = 0;
    for (let id = item.parent; id !== null; id = items[id].parent) {
      if (!items[id]) return `a parent of "${item.name}" is missing`;
      if (id === item.id) return `"${item.name}" would be its own parent`;
      if (++depth > MAX_NESTING) return `"${item.name}" is nested more than ${MAX_NESTING} deep`;
    }
  }
  if (Object.values(traits).some((trait) => !items[trait.item])) return 'a trait would be left without its item';
  if (Object.values(takes).some((take) => !traits[take.trait]))
    return 'recorded takes would be left without their trait';
  return undefined;
}

/** The items in which a change to these can have made a flaw: themselves, what they carry, and what aimed at them. */
function suspectsOf(before: Project, { items }: Project, changed: readonly string[]): Set<Item> {
  const [childrenOf, aimingAt] = [itemsBy(items, 'parent'), itemsBy(items, 'target')];
  const suspects = new Set<Item>();
  const moved = new Set<Item>();
  for (const id of changed) {
    const [old, now] = [before.items[id], items[id]] as (Item | undefined)[];
    for (const item of now ? [now] : [...childrenOf(id), ...aimingAt(id)]) suspects.add(item);
    // Whatever hangs from a new item is new or moved itself.
    if (old && now && old.parent !== now.parent) moved.add(now);
  }
  for (const { id } of moved) for (const child of childrenOf(id)) moved.add(child);
  for (const item of moved) suspects.add(item);
  return suspects;
}

/** Throws unless a user may go from a project with no flaw to the other. The changes may be checked a part at a time. */
export function checkEdit(before: Project, after: Project, changes: readonly Change[], types: NodeTypes): void {
  const changedItems = changes.filter(({ part }) => part === 'items').map(({ id }) => id);
  const flaw = findFlaw(after, suspectsOf(before, after, changedItems));
  if (flaw) throw new UserError(`That is not possible: ${flaw}.`);
  for (const { part, id } of changes) {
    if (part === 'takes' && before.takes[id]?.open) throw new UserError('That take is being recorded. Stop first.');
    if (part === 'takes' && before.takes[id]?.locked && after.takes[id]?.locked !== false) {
      const { trait, number } = before.takes[id];
      throw new UserError(`Take ${number} of ${traitName(before, before.traits[trait])} is locked. Unlock it first.`);
    }
    const traitId = part === 'takes' ? (before.takes[id] ?? after.takes[id]).trait : part === 'traits' ? id : undefined;
    const trait = traitId === undefined ? undefined : before.traits[traitId];
    if (trait?.locked && after.traits[trait.id]?.locked !== false) {
      throw new UserError(`${traitName(before, trait)} is locked. Unlock it first.`);
    }
  }
  if (!mayReorder(before, after, changedItems)) return;
  const { loop } = orderTraits(after, types);
  if (loop && !orderTraits(before, types).loop) {
    throw new UserError(`That would close a loop: ${loop.map((trait) => traitName(after, trait)).join(' reads ')}.`);
  }
}
