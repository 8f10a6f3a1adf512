import { nameKey } from '../../../core/base/names.ts';
import { inOrder } from '../../../core/project/project.ts';
import type { Item } from '../../../core/scene/item.ts';

export interface Row {
  item: Item;
  depth: number;
  /** Undefined where there is nothing under it to show. */
  expanded?: boolean;
  /** Counted from 1 among its `siblings`. */
  place: number;
  siblings: number;
}

/** The tree as a list. A filter keeps the items that match and their parents, and opens every branch. */
export function outlineRows(items: Record<string, Item>, collapsed: ReadonlySet<string>, filter: string): Row[] {
  const wanted = nameKey(filter.trim());
  const all = inOrder(items);
  const kept = new Set<string>();
  for (const item of all) {
    if (!nameKey(item.name).includes(wanted)) continue;
    for (let id: string | null = item.id; id !== null && !kept.has(id); id = items[id].parent) kept.add(id);
  }
  const children = Map.groupBy(
    all.filter(({ id }) => kept.has(id)),
    (item) => item.parent,
  );
  const rows: Row[] = [];
  const list = (parent: string | null, depth: number): void =>
    children.get(parent)?.forEach((item, index, { length }) => {
      const expanded = children.has(item.id) ? wanted !== '' || !collapsed.has(item.id) : undefined;
      rows.push({ item, depth, expanded, place: index + 1, siblings: length });
      if (expanded) list(item.id, depth + 1);
    });
  list(null, 0);
  return rows;
}
