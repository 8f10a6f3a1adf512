/**
 * The items of an open project. A table reads like a frozen record, but a new version shares all but a few of its
 * buckets with the old one, and items are found without a search. What is exported here takes plain records too.
 */
import { produce } from 'immer';
import { nameKey } from '../base/names.ts';
import { clamp } from '../math/scalar.ts';
import { movesByItself, type Item } from '../scene/item.ts';

export type Items = Record<string, Item>;
export type Buckets = Items[];

const BUCKETS = 256;
/** So many items that are added in a row share a bucket. */
const RUN = 64;
const FIRST_NUMBER = 2;

/** What an item is filed under. Null is not filed. */
const HEADINGS = {
  name: (item: Item) => nameKey(item.name),
  type: (item: Item) => item.type,
  parent: (item: Item) => item.parent,
  target: (item: Item) => item.target,
  motion: (item: Item) => (movesByItself(item) ? 'own' : null),
};
type Heading = keyof typeof HEADINGS;
const ALL_HEADINGS = Object.keys(HEADINGS) as Heading[];

/**
 * Shared by all versions of a table, and only ever added to. It lists what any version has held, and each version
 * checks those candidates against its own buckets. So neither Undo nor a refused edit has anything to take back.
 */
class Register {
  /** In the order of their first appearance. A place in this list is a slot. */
  readonly ids: string[] = [];
  readonly slots = new Map<string, number>();
  readonly filed = Object.fromEntries(ALL_HEADINGS.map((heading) => [heading, new Map<string, Set<number>>()]));
  highestOrder = 0;

  enter(id: string): number {
    let slot = this.slots.get(id);
    if (slot === undefined) this.slots.set(id, (slot = this.ids.push(id) - 1));
    return slot;
  }

  file(id: string, item: Item | undefined): void {
    if (!item) return;
    const slot = this.enter(id);
    this.highestOrder = Math.max(this.highestOrder, item.order);
    for (const heading of ALL_HEADINGS) {
      const key = HEADINGS[heading](item);
      if (key === null) continue;
      const slots = this.filed[heading].get(key);
      if (slots) slots.add(slot);
      else this.filed[heading].set(key, new Set<number>().add(slot));
    }
  }
}

function bucketOf(slot: number): number {
  return Math.floor(slot / RUN) % BUCKETS;
}

const versions = new WeakMap<object, Version>();

/** One state of the items, and the handler of the proxy that shows it as a record. */
class Version implements ProxyHandler<Items> {
  readonly items: Items = new Proxy({}, this);
  readonly register: Register;
  readonly buckets: Buckets;
  /** By the key of a name's stem: `stem (2)` and on are all taken below this number. */
  numbered = new Map<string, number>();
  /** Only in a draft: the ids of the items that may have changed. */
  readonly #touched: Set<string> | undefined;

  constructor(register: Register, buckets: Buckets, touched?: Set<string>) {
    this.register = register;
    this.buckets = buckets;
    this.#touched = touched;
    versions.set(this.items, this);
  }

  get isDraft(): boolean {
    return this.#touched !== undefined;
  }

  find(id: string | symbol): Item | undefined {
    const slot = this.register.slots.get(id as string);
    return slot === undefined ? undefined : this.at(slot);
  }

  at(slot: number): Item | undefined {
    const id = this.register.ids[slot];
    this.#touched?.add(id);
    return this.buckets[bucketOf(slot)][id];
  }

  /** The register, with what a draft has changed so far. */
  currentRegister(): Register {
    for (const id of this.#touched ?? []) this.register.file(id, this.find(id));
    return this.register;
  }

  noteFreed(name: string): void {
    const [, stem, number] = /^(.*) \((\d+)\)$/s.exec(name) ?? [];
    const known = stem === undefined ? undefined : this.numbered.get(nameKey(stem));
    if (known !== undefined) this.numbered.set(nameKey(stem), clamp(Number(number), FIRST_NUMBER, known));
  }

  get(target: Items, id: string | symbol): unknown {
    return this.find(id) ?? Reflect.get(target, id);
  }

  has(target: Items, id: string | symbol): boolean {
    return this.find(id) !== undefined || id in target;
  }

  ownKeys(): string[] {
    return this.register.ids.filter((id, slot) => id in this.buckets[bucketOf(slot)]);
  }

  getOwnPropertyDescriptor(_: Items, id: string | symbol): PropertyDescriptor | undefined {
    const value = this.find(id);
    return value && { value, writable: true, enumerable: true, configurable: true };
  }

  set(_: Items, id: string, item: Item): boolean {
    if (!this.#touched) return false;
    this.#touched.add(id);
    this.buckets[bucketOf(this.register.enter(id))][id] = item;
    return true;
  }

  deleteProperty(_: Items, id: string): boolean {
    const slot = this.register.slots.get(id);
    return this.isDraft && (slot === undefined || delete this.buckets[bucketOf(slot)][id]);
  }

  defineProperty(): boolean {
    return false;
  }

  preventExtensions(): boolean {
    return false;
  }
}

function versionOf(table: Items): Version {
  const version = versions.get(table);
  if (!version) throw new Error('These items are not a table.');
  return version;
}

export function isTable(value: object): boolean {
  return versions.has(value);
}

export function tableOf(items: Items): Items {
  const register = new Register();
  const buckets = Array.from({ length: BUCKETS }, () => Object.create(null) as Items);
  for (const id of idsOf(items)) {
    register.file(id, items[id]);
    buckets[bucketOf(register.enter(id))][id] = items[id];
  }
  return new Version(register, Object.freeze(buckets.map((bucket) => Object.freeze(bucket))) as Buckets).items;
}

/** The plain data behind a table. An item stays in its bucket for good, so a path into these holds for every version. */
export function bucketsOf(table: Items): Buckets {
  return versionOf(table).buckets;
}

/** Which of them an item has, or will have. */
export function bucketFor(table: Items, id: string): number {
  return bucketOf(versionOf(table).register.enter(id));
}

/** Shows a draft of a table's buckets as a record that can be changed. */
export function draftTable(table: Items, draft: Buckets): Items {
  return new Version(versionOf(table).register, draft, new Set()).items;
}

/** The version of a table that has these buckets. */
export function nextTable(table: Items, buckets: Buckets): Items {
  const old = versionOf(table);
  if (buckets === old.buckets) return table;
  const next = new Version(old.register, buckets);
  next.numbered = new Map(old.numbered);
  for (const id of changedIds(table, next.items)) {
    const [was, now] = [old.find(id), next.find(id)];
    old.register.file(id, now);
    if (was && was.name !== now?.name) next.noteFreed(was.name);
  }
  return next.items;
}

/** A record or table with these entries added or replaced. */
export function withEntries<T extends { id: string }>(all: Record<string, T>, entries: T[]): Record<string, T> {
  if (entries.length === 0) return all;
  const changed = Object.fromEntries(entries.map((entry) => [entry.id, entry]));
  const version = versions.get(all);
  if (!version) return { ...all, ...changed };
  const buckets = produce(version.buckets, (draft) => void Object.assign(draftTable(version.items, draft), changed));
  return nextTable(version.items, buckets) as Record<string, unknown> as typeof all;
}

/** The ids of what was added, replaced or removed. It compares by identity, as edits share what they leave alone. */
export function changedIds<T>(before: Record<string, T>, after: Record<string, T>): string[] {
  const ids: string[] = [];
  const compare = (old: Record<string, unknown>, now: Record<string, unknown>): void => {
    if (old === now) return;
    for (const id in now) if (old[id] !== now[id]) ids.push(id);
    for (const id in old) if (!(id in now)) ids.push(id);
  };
  const [old, now] = [versions.get(before), versions.get(after)];
  if (!old || old.register !== now?.register) compare(before, after);
  else for (let index = 0; index < BUCKETS; index++) compare(old.buckets[index], now.buckets[index]);
  return ids;
}

/** As `Object.keys`, which is several times slower on a table. */
export function idsOf(collection: object): string[] {
  return versions.get(collection)?.ownKeys() ?? Object.keys(collection);
}

/** As `Object.values`, which is several times slower on a table. */
export function valuesOf<T>(collection: Record<string, T>): T[] {
  const version = versions.get(collection);
  if (!version) return Object.values(collection);
  return version.register.ids.map((_, slot) => version.at(slot) as T | undefined).filter((item) => item !== undefined);
}

/** No entry has a higher `order` than this. */
export function highestOrder(collection: Record<string, { order: number }>): number {
  const register = versions.get(collection)?.currentRegister();
  return register?.highestOrder ?? Object.values(collection).reduce((most, { order }) => Math.max(most, order), 0);
}

/** Finds the items under a key, in the record's order. A name's key is its `nameKey`. Ask anew after changing a draft. */
export function itemsBy(items: Items, heading: Heading): (key: string) => Item[] {
  const keyOf = HEADINGS[heading];
  const version = versions.get(items);
  if (!version) {
    const groups = Map.groupBy(Object.values(items), keyOf);
    return (key) => groups.get(key) ?? [];
  }
  const filed = version.currentRegister().filed[heading];
  return (key) => {
    const slots = filed.get(key);
    if (!slots) return [];
    const candidates = [...slots].sort((a, b) => a - b).map((slot) => version.at(slot));
    return candidates.filter((item): item is Item => item !== undefined && keyOf(item) === key);
  };
}

/** The items that have this name in any letter case. */
export function itemsNamed(items: Items, name: string): Item[] {
  return itemsBy(items, 'name')(nameKey(name));
}

/** The first free names of the form `stem (2)`, `stem (3)` and so on. */
export function numberedNames(items: Items, stem: string, count: number): string[] {
  const version = versions.get(items);
  const numbered = version && !version.isDraft ? version.numbered : undefined;
  const named = itemsBy(items, 'name');
  const names: string[] = [];
  for (let number = numbered?.get(nameKey(stem)) ?? FIRST_NUMBER; names.length < count; number++) {
    const name = `${stem} (${number})`;
    if (named(nameKey(name)).length === 0 && names.push(name) === 1) numbered?.set(nameKey(stem), number);
  }
  return names;
}
