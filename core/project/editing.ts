/** Makes one project from another, at a cost that follows the change. The old one stays as it was. */
import { enablePatches, freeze, produceWithPatches, type Patch } from 'immer';
import type { Item } from '../scene/item.ts';
import { bucketFor, bucketsOf, draftTable, nextTable, tableOf, valuesOf, type Buckets } from './itemTable.ts';
import type { Project } from './project.ts';

enablePatches();

/** Changes a draft of the project in place. */
export type Recipe = (draft: Project) => void;

export interface Edit {
  project: Project;
  redo: Patch[];
  undo: Patch[];
}

/** The project as plain data, which is what immer drafts and what patches lead into. */
type Tree = Omit<Project, 'items'> & { items: Buckets };
type Branch = Record<string | number, unknown>;

function treeOf(project: Project): Tree {
  return Object.freeze({ ...project, items: bucketsOf(project.items) });
}

function projectOf(tree: Tree, before: Project): Project {
  return Object.freeze({ ...tree, items: nextTable(before.items, tree.items) });
}

/** The frozen form that `edited` and `patched` take and give. Its items are a table, which `structuredClone` refuses. */
export function editable({ items, ...rest }: Project): Project {
  freeze(valuesOf(items), true);
  return Object.freeze({ ...freeze(rest, true), items: tableOf(items) });
}

export function edited(project: Project, recipe: Recipe): Edit {
  const [tree, redo, undo] = produceWithPatches(treeOf(project), (draft) => {
    const items = draftTable(project.items, draft.items);
    const view = new Proxy(draft, {
      get: (_, part) => (part === 'items' ? items : Reflect.get(draft, part)),
      set: (_, part, value) => part !== 'items' && Reflect.set(draft, part, value),
    });
    recipe(view as unknown as Project);
  });
  return { project: redo.length === 0 ? project : projectOf(tree, project), redo, undo };
}

/** Adds items under new ids. For many this is several times quicker than a recipe. */
export function withNewItems(project: Project, items: readonly Item[]): Edit {
  const redo = items.map((value): Patch => ({
    op: 'add',
    path: ['items', bucketFor(project.items, value.id), value.id],
    value,
  }));
  return { project: patched(project, redo), redo, undo: redo.map(({ path }) => ({ op: 'remove', path })) };
}

/** Unlike immer's `applyPatches`, this shares the patches' values, which may hold a million keys, and copies none. */
export function patched(project: Project, patches: readonly Patch[]): Project {
  const copies = new Set<object>();
  const own = (branch: unknown): Branch => {
    if (typeof branch !== 'object' || branch === null) throw new Error('A step of the history no longer applies.');
    if (copies.has(branch)) return branch as Branch;
    const copy: object = Array.isArray(branch)
      ? [...(branch as unknown[])]
      : Object.assign(Object.create(Object.getPrototypeOf(branch) as object | null) as object, branch);
    copies.add(copy);
    return copy as Branch;
  };
  const tree = own(treeOf(project));
  for (const patch of patches) {
    const { op, path } = patch;
    let branch = tree;
    for (let depth = 0; depth < path.length - 1; depth++) branch = branch[path[depth]] = own(branch[path[depth]]);
    const key = path[path.length - 1];
    const value: unknown = freeze(patch.value, true);
    if (Array.isArray(branch) && op === 'add') branch.splice(Number(key), 0, value);
    else if (Array.isArray(branch) && op === 'remove') branch.splice(Number(key), 1);
    else if (op === 'remove') delete branch[key];
    else branch[key] = value;
  }
  for (const copy of copies) Object.freeze(copy);
  return projectOf(tree as unknown as Tree, project);
}
