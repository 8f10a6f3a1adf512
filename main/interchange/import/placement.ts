import { hash } from 'node:crypto';
import type { Item } from '../../../core/scene/item.ts';

const sorted = (record: object): unknown[] => Object.entries(record).sort(([a], [b]) => (a < b ? -1 : 1));

/** A digest of all that a file says of an item besides its geometry. `nameOf` gives another item's name in the file. */
export function placementOf(item: Item, nameOf: (id: string) => string | undefined): string {
  const { parent, target, pivot, visible, values, envelopes, type, properties } = item;
  const relatives = [parent, target].map((id) => id && (nameOf(id) ?? id));
  const keys = Object.entries(envelopes).map(([channel, { keys: own }]) => [
    channel,
    own.map(({ time, value }) => [time, value]),
  ]);
  const said = [
    relatives,
    pivot.position,
    pivot.rotation,
    visible,
    sorted(values),
    sorted(Object.fromEntries(keys) as object),
  ];
  return hash('sha1', JSON.stringify([...said, type === 'model' ? [] : sorted(properties)]), 'base64url');
}

/** Marks a file's items as a link's. They have the names that the file gives them, and their indices as ids. */
export function linkedItems(items: Item[], id: string): Item[] {
  return items.map((item) => ({
    ...item,
    link: { id, name: item.name, placed: placementOf(item, (index) => items[Number(index)].name) },
  }));
}
