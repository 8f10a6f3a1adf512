import { UserError } from '../../../core/base/errors.ts';
import { findItem } from '../../../core/project/build.ts';
import { currentCamera, inOrder, type Project } from '../../../core/project/project.ts';
import type { Item } from '../../../core/scene/item.ts';

/** Every camera and light, and every item that a trait drives. */
export function performers(project: Project): Item[] {
  const driven = new Set(Object.values(project.traits).map(({ item }) => item));
  return inOrder(project.items).filter(({ id, type }) => type === 'camera' || type === 'light' || driven.has(id));
}

/** Each item once, parents first. */
export function withAncestors(project: Project, items: readonly Item[]): Item[] {
  const all = new Set<Item>();
  for (const item of items) {
    const line = [item];
    for (let at = item; at.parent !== null && !all.has(at);) line.push((at = project.items[at.parent]));
    for (const member of line.reverse()) all.add(member);
  }
  return [...all];
}

/** The named items. With no names, `usual` for a format that holds one item, and all performers for the others. */
export function itemsToExport(
  project: Project,
  names: readonly string[],
  single: boolean,
  usual = currentCamera(project),
): Item[] {
  if (names.length > 0) return [...new Set(names.map((name) => findItem(project, name)))];
  const items = single ? (usual ? [usual] : []) : performers(project);
  if (items.length === 0) throw new UserError('The project has no camera. Name the item to export.');
  return items;
}
