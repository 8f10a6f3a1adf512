import { basename, resolve } from 'node:path';
import { findEncoding } from '../../core/base/encodings.ts';
import { UserError } from '../../core/base/errors.ts';
import type { ImportResult } from '../../core/commands/import.ts';
import type { linkCommands } from '../../core/commands/links.ts';
import type { Recipe } from '../../core/project/editing.ts';
import { valuesOf } from '../../core/project/itemTable.ts';
import { newId, type Link, type Project } from '../../core/project/project.ts';
import { stampOf } from '../interchange/following/stamp.ts';
import { reloading } from '../interchange/import/reload.ts';
import { PROJECT_EXTENSION } from '../store/projectFile.ts';
import type { Handlers } from './context.ts';
import { adding, asked, checkStillWanted, read, result } from './import.ts';
import { keepingStandIns } from './standIns.ts';
import { inTurn } from './takeJobs.ts';

function linkTo({ links }: Project, path: string): Link | undefined {
  return Object.values(links).find(({ files }) => files[0] === resolve(path));
}

export const linkHandlers: Handlers<typeof linkCommands> = {
  ImportLinked: inTurn(async (context, path, ...overrides) => {
    const { workspace, session } = context;
    if (path.toLowerCase().endsWith(PROJECT_EXTENSION)) throw new UserError('A project can be merged, but not linked.');
    const old = linkTo(context.project, path);
    const stored = { metresPerUnit: old?.metresPerUnit, up: old?.up, encoding: findEncoding(old?.encoding ?? '') };
    const wanted = {
      ...asked('scene', path, overrides),
      ...(overrides.every((given) => given === undefined) && stored),
    };
    const id = old?.id ?? newId();
    // Taken first, so that a save during the reading is noticed afterwards.
    const before = await stampOf(old?.files ?? [wanted.path]);
    const load = await read(context, { ...wanted, takenNames: [], link: id });
    const files = [wanted.path, ...load.files];
    const stamp = (String(files) === String(old?.files ?? wanted.path) ? before : await stampOf(files)) ?? '';
    const { metresPerUnit, up, encoding } = wanted;
    const link = { id, files, stamp, names: load.items.map(({ name }) => name), metresPerUnit, up, encoding };
    function* plan(): Generator<Recipe, ImportResult> {
      const present = linkTo(session.project, path);
      yield (draft) => void (draft.links[id] = link);
      if (!present) return yield* adding(context, wanted, load);
      const { items, notes } = yield* reloading(session.project, present, load.items, workspace.nodeTypes);
      return result(wanted, load, items, notes);
    }
    const done = await keepingStandIns(context, () =>
      context.editInSlices(`Importing ${basename(path)}`, plan, () => checkStillWanted(workspace, session)),
    );
    workspace.links.read(id, stamp);
    return done;
  }),

  ListLinks({ project }) {
    const items = Map.groupBy(valuesOf(project.items), ({ link }) => link?.id);
    return Object.values(project.links).map(({ id, files }) => ({ path: files[0], items: items.get(id)?.length ?? 0 }));
  },

  Unlink(context, path) {
    const link = linkTo(context.project, path);
    if (!link) throw new UserError(`${resolve(path)} is not linked.`);
    context.edit((draft) => void delete draft.links[link.id]);
  },
};
