/** Brings the items of a linked file up to date. What the user has done to them counts for more than what the file says. */
import { listed } from '../../../core/base/words.ts';
import type { NodeTypes } from '../../../core/graph/nodeType.ts';
import { removeItems, withDescendants } from '../../../core/project/build.ts';
import type { Recipe } from '../../../core/project/editing.ts';
import { itemsBy, valuesOf } from '../../../core/project/itemTable.ts';
import { addingFragment } from '../../../core/project/merge.ts';
import type { Link, Project } from '../../../core/project/project.ts';
import type { Item } from '../../../core/scene/item.ts';
import { replaceModel } from './apply.ts';
import { placementOf } from './placement.ts';

/** Fewer than for other large edits, since each may have all its keys digested. */
const ITEMS_PER_RECIPE = 25;

function* inBatches<T>(all: T[], act: (draft: Project, one: T) => void): Generator<Recipe, void> {
  for (let first = 0; first < all.length; first += ITEMS_PER_RECIPE)
    yield (draft) => all.slice(first, first + ITEMS_PER_RECIPE).forEach((one) => act(draft, one));
}

/**
 * `fresh` is from `linkedItems`. Every model gets its new geometry. An item follows the file in all else too, unless it has
 * been changed here or has a trait. Gives the items that it touched or added, and what to tell.
 */
export function* reloading(
  project: Project,
  link: Link,
  fresh: Item[],
  types: NodeTypes,
): Generator<Recipe, { items: Item[]; notes: string[] }> {
  const present = valuesOf(project.items).filter((item) => item.link?.id === link.id);
  const traits = Map.groupBy(Object.values(project.traits), ({ item }) => item);
  const isUntouched = (item: Item): boolean =>
    !traits.has(item.id) && item.link?.placed === placementOf(item, (id) => project.items[id].link?.name);
  const byName = new Map(fresh.map((item) => [item.name, item]));
  const counterpart = ({ link: own, type }: Item): Item | undefined =>
    [byName.get(own?.name ?? '')].find((item) => item?.type === type);
  const kept = present.filter(counterpart);
  const known = new Set(link.names);
  const changedType = new Set(present.filter((item) => !counterpart(item)).map((item) => item.link?.name));
  const arriving = fresh.filter(({ name }) => !known.has(name) || changedType.has(name));
  const notes = new Set<string>();

  const gone = new Set(present.filter((item) => !counterpart(item)));
  const isSpare = (item: Item): boolean =>
    withDescendants(project, item).every((one) => one.link?.id === link.id && isUntouched(one));
  const aimedAt = itemsBy(project.items, 'target');
  const removed = [...gone].filter(
    (item) => isSpare(item) && aimedAt(item.id).every((other) => other.link?.id === link.id),
  );
  const staying = [...gone].filter((item) => !removed.includes(item));
  if (staying.length > 0)
    notes.add(
      `The file no longer has ${listed(staying.map(({ name }) => `"${name}"`))}, which you have used or changed and so keep.`,
    );

  const added = yield* addingFragment({ items: arriving }, types);
  const ids = new Map([...kept.toReversed(), ...added].map(({ id, link: own }) => [own?.name, id]));
  const relative = (index: string | null): string | null =>
    index === null ? null : (ids.get(fresh[Number(index)].name) ?? null);
  const relate = (item: Item, source: Item): void =>
    void Object.assign(item, { parent: relative(source.parent), target: relative(source.target) });
  // Hierarchies change in one go, since a part of a change can be a ring.
  const following: [string, Item][] = added.map(({ id }, index) => [id, arriving[index]]);
  yield* inBatches(kept, (draft, old) => {
    const [item, source] = [draft.items[old.id], counterpart(old) as Item];
    const isUsed = (name: string): boolean =>
      name in old.envelopes || (traits.get(old.id) ?? []).some(({ channel }) => channel === name);
    const untouched = isUntouched(old);
    if (old.type === 'model')
      for (const note of replaceModel(item, source, untouched ? () => false : isUsed)) notes.add(note);
    if (old.link?.placed === source.link?.placed) return;
    if (!untouched) return void notes.add('Items that you have moved or given a trait keep their places and keys.');
    const { pivot, visible, values, envelopes, link: own } = source;
    Object.assign(
      item,
      { pivot, visible, values, envelopes, link: own },
      old.type !== 'model' && { properties: source.properties },
    );
    following.push([old.id, source]);
  });
  yield (draft) => {
    for (const [id, source] of following) relate(draft.items[id], source);
    for (const { id } of staying) delete draft.items[id].link;
    removeItems(
      draft,
      removed.map(({ id }) => draft.items[id]),
    );
  };
  return { items: [...kept, ...added], notes: [...notes] };
}
