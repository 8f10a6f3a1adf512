/** Edits that commands, presets, importers and the demo share. Each changes a draft of the project in place. */
import { UserError } from '../base/errors.ts';
import { findNamed } from '../base/names.ts';
import { emptyGraph } from '../graph/graph.ts';
import { itemSchema, ownValue, propertyOf, typeOf, type Item } from '../scene/item.ts';
import { MAX_CHANNEL_VALUE } from '../scene/itemTypes.ts';
import { setKey } from '../scene/keys.ts';
import { FOCAL_LENGTH, focalLengthPerZoom } from '../scene/lens.ts';
import { MAX_NAME_LENGTH } from '../syntax/args.ts';
import { parseProperty } from '../syntax/properties.ts';
import { itemsBy, itemsNamed, numberedNames, valuesOf } from './itemTable.ts';
import { newId, nextOrder, traitSchema, type Project, type Trait } from './project.ts';
import { channelsOf, traitChannelNames, traitName } from './traits.ts';

export function findItem(project: Project, name: string): Item {
  const named = itemsNamed(project.items, name);
  return findNamed('item', name, named.length > 0 ? named : valuesOf(project.items), (item) => item.name);
}

export function checkItemName(project: Project, name: string, except?: string): void {
  if (itemsNamed(project.items, name).some((item) => item.id !== except)) {
    throw new UserError(`There is already an item named "${name}".`);
  }
}

export function addItem(project: Project, type: string, name: string, fields: Partial<Item> = {}): Item {
  checkItemName(project, name);
  const id = newId();
  project.items[id] = itemSchema.parse({ ...fields, id, type, name, order: nextOrder(project.items) });
  return project.items[id];
}

/** Sets a channel's own value. Where the channel has keys, that is a key at `time`. */
export function setChannel(item: Item, name: string, value: number, time: number): void {
  const channel = findNamed(`channel of "${item.name}"`, name, channelsOf(item), (spec) => spec.name);
  const [min, max] = [channel.min ?? -MAX_CHANNEL_VALUE, channel.max ?? MAX_CHANNEL_VALUE];
  if (!(value >= min && value <= max)) throw new UserError(`${channel.name} goes from ${min} to ${max}, not ${value}.`);
  if (channel === FOCAL_LENGTH) {
    const aperture = findNamed('channel', 'ApertureHeight', typeOf(item).channels, (spec) => spec.name);
    setChannel(item, 'ZoomFactor', value / focalLengthPerZoom(ownValue(item, aperture, time)), time);
    return;
  }
  const envelope = item.envelopes[channel.name];
  if (envelope) setKey(envelope, time, value);
  else item.values[channel.name] = value;
}

export function setProperty(item: Item, name: string, typed: string): void {
  const spec = findNamed(`property of "${item.name}"`, name, typeOf(item).properties, (property) => property.name);
  item.properties[spec.name] = parseProperty(spec, typed, propertyOf(item, spec.name));
}

/** Copies with free names, not yet in the project. */
export function clonesOf(project: Project, item: Item, count: number): Item[] {
  const stem = item.name.replace(/ \(\d+\)$/, '').slice(0, MAX_NAME_LENGTH - ' (1000000)'.length);
  const order = nextOrder(project.items);
  return numberedNames(project.items, stem, count).map((name, index) => ({
    ...item,
    id: newId(),
    name,
    order: order + index,
  }));
}

/** The item's trait for a channel, made if need be. */
export function ensureTrait(project: Project, item: Item, channelName: string): Trait {
  const channel = findNamed(`channel of "${item.name}"`, channelName, traitChannelNames(item), String);
  const siblings = Object.values(project.traits).filter((trait) => trait.item === item.id);
  const existing = siblings.find((trait) => trait.channel === channel);
  if (existing) return existing;
  const zoom = ['ZoomFactor', FOCAL_LENGTH.name];
  const rival = zoom.includes(channel) && siblings.find((trait) => zoom.includes(trait.channel));
  if (rival) throw new UserError(`${traitName(project, rival)} already drives that lens.`);
  const id = newId();
  const order = nextOrder(project.traits);
  project.traits[id] = traitSchema.parse({ id, order, item: item.id, channel, graph: emptyGraph() });
  return project.traits[id];
}

export function removeTrait(project: Project, id: string): void {
  for (const take of Object.values(project.takes)) if (take.trait === id) delete project.takes[take.id];
  delete project.traits[id];
}

/** The items and everything that hangs from them, once each. */
export function withDescendants(project: Project, ...items: Item[]): Item[] {
  const children = itemsBy(project.items, 'parent');
  const family = new Map(items.map((item) => [item.id, item]));
  for (const id of family.keys()) for (const child of children(id)) family.set(child.id, child);
  return [...family.values()];
}

/** Removes the items with their children, their traits and their takes. */
export function removeItems(project: Project, items: Item[]): void {
  const gone = new Set(withDescendants(project, ...items).map(({ id }) => id));
  for (const trait of Object.values(project.traits)) if (gone.has(trait.item)) removeTrait(project, trait.id);
  for (const id of gone) delete project.items[id];
  const aimingAt = itemsBy(project.items, 'target');
  for (const id of gone) for (const other of aimingAt(id)) other.target = null;
  if (project.scene.camera && gone.has(project.scene.camera)) project.scene.camera = null;
}
