/** What the Outliner, the menus and the keys do to the selected items. Each is one step of Undo. */
import { create } from 'zustand';
import { uniqueName } from '../../core/base/names.ts';
import { withDescendants } from '../../core/project/build.ts';
import { hasData } from '../../core/project/traits.ts';
import type { Item } from '../../core/scene/item.ts';
import { LIGHT_KINDS, MESH_SHAPES } from '../../core/scene/itemTypes.ts';
import { gesture, run, type Run } from '../engine/commands.ts';
import { currentProject, currentStatus } from '../engine/state.ts';
import { notify } from './notices.ts';

export function selectedItems(): Item[] {
  return currentStatus().selection.flatMap((id) => currentProject().items[id] ?? []);
}

function selectedOrSaySo(): Item[] {
  const items = selectedItems();
  if (items.length === 0) notify('info', 'Select an item first.');
  return items;
}

/** Stops at the first item that fails. */
async function forEach(items: Item[], act: (step: Run, name: string) => Promise<unknown>): Promise<void> {
  const step = gesture();
  for (const { name } of items) if ((await act(step, name)) === undefined) return;
}

function addition(word: string, add: (name: string) => unknown): { id: string; label: string; perform(): unknown } {
  const label = word.replace(/\b\w/g, (letter) => letter.toUpperCase());
  const taken = (): string[] => Object.values(currentProject().items).map(({ name }) => name);
  return { id: `add.${word.split(' ')[0]}`, label, perform: () => add(uniqueName(label, taken())) };
}

export const additions = [
  [
    addition('null', (name) => run('AddNull', name)),
    addition('camera', (name) => run('AddCamera', name)),
    addition('figure', (name) => run('AddFigure', name)),
  ],
  LIGHT_KINDS.map((kind) => addition(`${kind} light`, (name) => run('AddLight', kind, name))),
  MESH_SHAPES.map((shape) => addition(shape, (name) => run('AddMesh', shape, name))),
];

export async function cloneSelected(): Promise<void> {
  const clones: string[] = [];
  await forEach(selectedOrSaySo(), async (step, name) => {
    const made = await step('Clone', 1, name);
    clones.push(...(made ?? []));
    return made;
  });
  if (clones.length > 1) await run('SelectItem', ...clones);
}

export function keySelected(): Promise<void> {
  return forEach(selectedOrSaySo(), (step, name) => step('CreateKey', undefined, name));
}

export function unkeySelected(): Promise<void> {
  return forEach(selectedOrSaySo(), (step, name) => step('DeleteKey', undefined, name));
}

/** An item that hangs from another of the items stays with it. */
export function parentItems(items: Item[], parent: Item | undefined): Promise<void> {
  const project = currentProject();
  const family = new Set(withDescendants(project, ...items).map(({ id }) => id));
  const tops = items.filter((item) => item.parent === null || !family.has(item.parent));
  return forEach(tops, (step, name) => step('ParentInPlace', parent?.name ?? 'none', name));
}

/** A deletion that waits for the user's word, because takes would go with it. */
export const usePendingDeletion = create<{ pending?: { names: string[]; takes: number } }>(() => ({}));

export function deleteSelected(): void {
  const project = currentProject();
  const items = selectedOrSaySo();
  const gone = new Set(withDescendants(project, ...items).map(({ id }) => id));
  const takes = Object.values(project.takes).filter(
    (take) => hasData(take) && gone.has(project.traits[take.trait].item),
  );
  if (takes.length > 0)
    usePendingDeletion.setState({ pending: { names: items.map(({ name }) => name), takes: takes.length } });
  else if (items.length > 0) void run('ClearSelected');
}
