/** Taking items out of one project, with all that belongs to them, and adding them to another. */
import { freeName, nameKey, uniqueName } from '../base/names.ts';
import { mapReferences } from '../graph/mapReferences.ts';
import type { NodeTypes } from '../graph/nodeType.ts';
import type { Item } from '../scene/item.ts';
import { findItem, withDescendants } from './build.ts';
import type { Recipe } from './editing.ts';
import { itemsBy } from './itemTable.ts';
import { slateKey } from './passes.ts';
import {
  inOrder,
  newId,
  nextOrder,
  type Character,
  type Pass,
  type Performance,
  type Project,
  type Take,
  type Trait,
} from './project.ts';
import { mapOrigins } from './recipe.ts';

/** Parts of a project, each list in order. Their ids need only be unique among themselves. */
export interface Fragment {
  items: Item[];
  traits?: Trait[];
  takes?: Take[];
  passes?: Pass[];
  characters?: Character[];
  performances?: Performance[];
}

/** The items named and their descendants, with whatever places them: ancestors, targets and what their graphs read. */
function itemsNeeded(project: Project, names: readonly string[], types: NodeTypes): Set<string> {
  const ids = new Set(names.flatMap((name) => withDescendants(project, findItem(project, name))).map(({ id }) => id));
  const traitsOf = Map.groupBy(Object.values(project.traits), (trait) => trait.item);
  const need = (id: string | null | undefined): void => {
    if (id && Object.hasOwn(project.items, id)) ids.add(id);
  };
  for (const id of ids) {
    need(project.items[id].parent);
    need(project.items[id].target);
    for (const { graph } of traitsOf.get(id) ?? []) {
      mapReferences(graph, types, (kind, value) => {
        if (kind !== 'device') need(kind === 'item' ? value : project.traits[value]?.item);
        return value;
      });
    }
  }
  return ids;
}

/** With no names, everything. */
export function fragmentOf(project: Project, names: readonly string[], types: NodeTypes): Required<Fragment> {
  const ids = names.length > 0 ? itemsNeeded(project, names, types) : new Set(Object.keys(project.items));
  const traits = inOrder(project.traits).filter((trait) => ids.has(trait.item));
  const traitIds = new Set(traits.map(({ id }) => id));
  const takes = Object.values(project.takes).filter((take) => traitIds.has(take.trait));
  const passIds = new Set(takes.map(({ pass }) => pass));
  return {
    items: inOrder(project.items).filter(({ id }) => ids.has(id)),
    traits,
    takes,
    passes: inOrder(project.passes).filter(({ id }) => passIds.has(id)),
    characters: inOrder(project.characters).filter(({ id }) => traits.some((trait) => trait.character === id)),
    performances: inOrder(project.performances).filter(({ takes }) =>
      Object.keys(takes).some((id) => traitIds.has(id)),
    ),
  };
}

/** By family: its own number, or one after all those that its scene and shot already have. */
function freeNumbers(present: Pass[], arriving: Pass[]): Map<string, number> {
  const slates = Map.groupBy(present, slateKey);
  const numbers = new Map<string, number>();
  for (const [slate, passes] of Map.groupBy(arriving, slateKey)) {
    const taken = new Set(slates.get(slate)?.map(({ number }) => number));
    // One clash moves them all, so that they stay in order.
    const shift = passes.some(({ number }) => taken.has(number)) ? Math.max(...taken) : 0;
    for (const { family, number } of passes) numbers.set(family, number + shift);
  }
  return numbers;
}

const ITEMS_PER_RECIPE = 200;

type Renew = (id: string | null) => string | null;

/** Gives each of the parts a new id when it is first asked for, and null for any other id. */
function renewer(parts: { id: string }[]): Renew {
  const known = new Set<string | null>(parts.map(({ id }) => id));
  const ids = new Map<string | null, string>();
  return (id) => {
    if (known.has(id) && !ids.has(id)) ids.set(id, newId());
    return ids.get(id) ?? null;
  };
}

/**
 * The recipes that add a fragment under new ids and free names. Once each has been run it returns the new items.
 * References that lead out of the fragment are cut. Nothing arrives locked, since a lock would refuse Undo. The caller
 * stores the takes' samples.
 */
export function* addingFragment(fragment: Fragment, types: NodeTypes): Generator<Recipe, Item[]> {
  const { items } = fragment;
  const itemId = renewer(items);
  const added: Item[] = [];
  // A name that does not clash is kept, so the renamed ones must avoid it too.
  const wanted = new Set(items.map(({ name }) => nameKey(name)));
  const given = new Set<string>();
  for (let first = 0; first < items.length; first += ITEMS_PER_RECIPE) {
    yield (draft) => {
      const named = itemsBy(draft.items, 'name');
      const used = (key: string): boolean => given.has(key) || named(key).length > 0;
      let order = nextOrder(draft.items);
      for (const item of items.slice(first, first + ITEMS_PER_RECIPE)) {
        const name = used(nameKey(item.name)) ? freeName(item.name, (key) => used(key) || wanted.has(key)) : item.name;
        given.add(nameKey(name));
        const id = itemId(item.id) as string;
        draft.items[id] = {
          ...item,
          id,
          name,
          order: order++,
          parent: itemId(item.parent),
          target: itemId(item.target),
        };
        added.push(draft.items[id]);
      }
    };
  }
  yield (draft) => addBesideItems(draft, fragment, itemId, types);
  return added;
}

function addBesideItems(draft: Project, fragment: Fragment, itemId: Renew, types: NodeTypes): void {
  const { traits = [], takes = [], passes = [], characters = [], performances = [] } = fragment;
  const [traitId, takeId, characterId] = [traits, takes, characters].map(renewer);

  /** A name that does not clash is kept, so the renamed ones must avoid it too. */
  function addNamed<T extends Character>(into: Record<string, T>, parts: T[], changes: (part: T) => Partial<T>): void {
    const present = Object.values(into).map(({ name }) => name);
    const taken = [...present, ...parts.map(({ name }) => name)];
    const used = new Set(present.map((name) => name.toLowerCase()));
    const first = nextOrder(into);
    parts.forEach((part, index) => {
      const name = used.has(part.name.toLowerCase()) ? uniqueName(part.name, taken) : part.name;
      used.add(name.toLowerCase());
      taken.push(name);
      const added = { ...part, id: newId(), name, order: first + index, ...changes(part) };
      into[added.id] = added;
    });
  }

  addNamed(draft.characters, characters, ({ id }) => ({ id: characterId(id) as string }));
  addNamed(draft.performances, performances, (performance) => ({
    takes: Object.fromEntries(
      Object.entries(performance.takes).flatMap(([trait, take]) => {
        const id = traitId(trait);
        return id === null ? [] : [[id, takeId(take)]];
      }),
    ),
  }));
  const first = nextOrder(draft.traits);
  traits.forEach((trait, index) => {
    const id = traitId(trait.id) as string;
    draft.traits[id] = {
      ...trait,
      id,
      order: first + index,
      item: itemId(trait.item) as string,
      take: takeId(trait.take),
      character: characterId(trait.character),
      locked: false,
      // An empty reference would mean the graph's own, so a cut one gets an id that nothing has.
      graph: mapReferences(trait.graph, types, (kind, value) =>
        kind === 'device' ? value : ((kind === 'item' ? itemId : traitId)(value) ?? newId()),
      ),
    };
  });
  const passId = renewer(passes.flatMap(({ id, family }) => [{ id }, { id: family }]));
  const numbers = freeNumbers(passes.length > 0 ? Object.values(draft.passes) : [], passes);
  let order = passes.length > 0 ? nextOrder(draft.passes) : 0;
  for (const pass of passes) {
    const id = passId(pass.id) as string;
    draft.passes[id] = {
      ...pass,
      id,
      order: order++,
      family: passId(pass.family) as string,
      number: numbers.get(pass.family) as number,
      beside: pass.beside.flatMap((take) => takeId(take) ?? []),
      lenses: Object.fromEntries(
        Object.entries(pass.lenses).flatMap(([camera, lens]) => (itemId(camera) ? [[itemId(camera), lens]] : [])),
      ) as Pass['lenses'],
    };
  }
  for (const take of takes) {
    const id = takeId(take.id) as string;
    draft.takes[id] = {
      ...take,
      id,
      trait: traitId(take.trait) as string,
      pass: passId(take.pass),
      editedFrom: take.editedFrom && (takeId(take.editedFrom) ?? take.editedFrom),
      recipe: take.recipe && mapOrigins(take.recipe, (origin) => ({ ...origin, pass: passId(origin.pass) })),
      locked: false,
    };
  }
}
