/** Turns a reader's items into the stage's: free names, known channels and settings within their ranges. */
import { nameKey } from '../../../core/base/names.ts';
import { clamp } from '../../../core/math/scalar.ts';
import { itemSchema, typeOf, withinRange, type Item } from '../../../core/scene/item.ts';
import { itemTypes, VISIBILITY } from '../../../core/scene/itemTypes.ts';
import { MAX_NAME_LENGTH } from '../../../core/syntax/args.ts';
import type { PropertySpec, PropertyValue } from '../../../core/syntax/properties.ts';
import type { ImportedItem } from '../kit/importer.ts';

function namer(taken: readonly string[]): (item: ImportedItem) => string {
  const used = new Set(taken.map(nameKey));
  const counts = new Map<string, number>();
  return (item) => {
    const whole = item.name.trim() || itemTypes.get(item.type).label;
    const stem = whole.slice(0, MAX_NAME_LENGTH - ' (1000000)'.length).trim();
    let name = whole.slice(0, MAX_NAME_LENGTH).trim();
    let count = counts.get(nameKey(stem)) ?? 1;
    while (used.has(nameKey(name))) name = `${stem} (${++count})`;
    counts.set(nameKey(stem), count);
    used.add(nameKey(name));
    return name;
  };
}

function fitted(spec: PropertySpec | undefined, value: PropertyValue): PropertyValue | undefined {
  if (!spec || typeof value !== typeof spec.default || Number.isNaN(value)) return undefined;
  if (typeof value === 'number')
    return clamp(spec.whole ? Math.round(value) : value, spec.min ?? -1e9, spec.max ?? 1e9);
  return !spec.choices || spec.choices.includes(String(value)) ? value : undefined;
}

/** An item's id is its index. */
export function stageItems(imported: ImportedItem[], taken: readonly string[], note: (text: string) => void): Item[] {
  const nameOf = namer(taken);
  return imported.map((source, index) => {
    const { type, parent, target, pivot, visible, values = {}, envelopes = {}, properties = {} } = source;
    const item = itemSchema.parse({
      id: String(index),
      name: nameOf(source),
      order: index,
      type,
      parent: parent?.toString(),
      target: target === index ? undefined : target?.toString(),
      pivot,
      visible,
    });
    if (type === 'model' && VISIBILITY.name in values) item.values[VISIBILITY.name] = 1;
    const kind = typeOf(item);
    for (const name of new Set([...Object.keys(values), ...Object.keys(envelopes)])) {
      const channel = kind.channels.find((spec) => spec.name === name);
      if (!channel) {
        note(`A ${type} has no ${name} channel, so that was left out.`);
        continue;
      }
      if (name in envelopes) item.envelopes[name] = envelopes[name];
      if (!(name in values)) continue;
      item.values[name] = withinRange(channel, values[name]);
      if (item.values[name] !== values[name]) note(`${name} was out of range and was set to ${item.values[name]}.`);
    }
    for (const [name, value] of Object.entries(properties)) {
      const kept = fitted(
        kind.properties.find((spec) => spec.name === name),
        value,
      );
      if (kept === undefined) note(`The ${name} setting of a ${type} was not understood.`);
      else item.properties[name] = kept;
    }
    if (type === 'model' && source.source) {
      item.properties.Source = source.source.path;
      if (source.source.layer !== undefined) item.properties.Layer = source.source.layer;
    }
    return item;
  });
}
