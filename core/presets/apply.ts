import { UserError } from '../base/errors.ts';
import { freeName, nameKey, sameName, uniqueName } from '../base/names.ts';
import { TARGET } from '../graph/graph.ts';
import { mapReferences } from '../graph/mapReferences.ts';
import type { NodeTypes } from '../graph/nodeType.ts';
import { morphKey } from '../model/names.ts';
import { addItem, ensureTrait } from '../project/build.ts';
import { addCharacter } from '../project/characters.ts';
import { itemsNamed } from '../project/itemTable.ts';
import type { Project, Trait } from '../project/project.ts';
import { layoutOf, traitName } from '../project/traits.ts';
import type { Item } from '../scene/item.ts';
import { MORPH_PREFIX } from '../scene/itemTypes.ts';
import { mainDevice } from './devices.ts';
import type { Preset } from './preset.ts';

/** By the preset's name for each: `item` for the first, and for the others the item of that name, made if need be. */
function castItems(draft: Project, preset: Preset, item: Item): Map<string, Item> {
  const [first, ...others] = preset.items;
  const cast = new Map([[first.name, item]]);
  const made: [Item, string | null][] = [];
  for (const { name, type, parent, ...fields } of others) {
    let other = itemsNamed(draft.items, name).find((each) => each.id !== item.id);
    if (!other) {
      other = addItem(
        draft,
        type,
        freeName(name, (key) => itemsNamed(draft.items, key).length > 0),
        fields,
      );
      made.push([other, parent]);
    }
    cast.set(name, other);
  }
  for (const [child, parent] of made) child.parent = cast.get(parent ?? '')?.id ?? null;
  return cast;
}

/** Applying a character again keeps its traits where they are. */
function group(draft: Project, name: string, traits: Trait[]): void {
  const all = Object.values(draft.characters);
  const id =
    all.find((character) => traits.every((trait) => trait.character === character.id))?.id ??
    addCharacter(
      draft,
      uniqueName(
        name,
        all.map((character) => character.name),
      ),
    );
  for (const trait of traits) trait.character = id;
}

/** The preset's traits, with each blend shape under the model's own spelling, and without those that the model lacks. */
function fittingTraits({ traits }: Preset, cast: Map<string, Item>): Preset['traits'] {
  const fitting = traits.flatMap((entry) => {
    if (!entry.channel.startsWith(MORPH_PREFIX)) return entry;
    const wanted = morphKey(entry.channel.slice(MORPH_PREFIX.length));
    const morph = cast.get(entry.item)?.rig?.morphs.find((name) => morphKey(name) === wanted);
    return morph === undefined ? [] : { ...entry, channel: MORPH_PREFIX + morph };
  });
  if (fitting.length > 0) return fitting;
  const [{ item, channel }] = traits;
  throw new UserError(
    `"${cast.get(item)?.name}" has none of the preset's blend shapes, such as ${channel.slice(MORPH_PREFIX.length)}.`,
  );
}

/** Builds a preset on an item of a draft. Traits that exist get the new graph and keep their takes and switches. */
export function applyPreset(draft: Project, preset: Preset, item: Item, types: NodeTypes, device?: string): Trait[] {
  const cast = castItems(draft, preset, item);
  const entries = fittingTraits(preset, cast);
  const traits = entries.map((entry) => ensureTrait(draft, cast.get(entry.item) as Item, entry.channel));

  // A name means the preset's own item or trait if it has one, and otherwise the project's.
  const ids = { item: new Map<string, string>(), trait: new Map<string, string>() };
  const everyTrait = Object.values(draft.traits);
  for (const trait of everyTrait) ids.trait.set(nameKey(traitName(draft, trait)), trait.id);
  for (const [name, { id }] of cast) {
    ids.item.set(nameKey(name), id);
    const asSaved = { ...draft, items: { [id]: { ...draft.items[id], name } } };
    for (const trait of everyTrait) if (trait.item === id) ids.trait.set(nameKey(traitName(asSaved, trait)), trait.id);
  }

  const usual = mainDevice(preset)?.name ?? '';
  traits.forEach((trait, index) => {
    trait.graph = mapReferences(entries[index].graph, types, (kind, name) => {
      if (kind === 'device') return device !== undefined && sameName(name, usual) ? device : name;
      const id = ids[kind].get(nameKey(name)) ?? (kind === 'item' && itemsNamed(draft.items, name).at(0)?.id);
      if (!id) throw new UserError(`The preset reads the ${kind} "${name}", which this project lacks. Add it first.`);
      return id;
    });
    const { inputs } = layoutOf(draft, trait);
    const stray = trait.graph.wires.find(
      ({ to, input }) => to === TARGET && !inputs.some(({ name }) => name === input),
    );
    if (stray) throw new UserError(`The preset drives "${stray.input}", which ${traitName(draft, trait)} lacks.`);
  });
  if (preset.character !== null) group(draft, preset.character, traits);
  return traits;
}
