import { statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import type { Encoding } from '../../core/base/encodings.ts';
import { UserError } from '../../core/base/errors.ts';
import type { importCommands, ImportResult } from '../../core/commands/import.ts';
import { findItem } from '../../core/project/build.ts';
import { idsOf, itemsBy, valuesOf } from '../../core/project/itemTable.ts';
import { addingFragment } from '../../core/project/merge.ts';
import { ownValue, propertyOf, type Item, type RigSummary } from '../../core/scene/item.ts';
import { APERTURE_HEIGHT } from '../../core/scene/itemTypes.ts';
import { runInWorker } from '../base/jobs.ts';
import { workerScript } from '../base/paths.ts';
import { importSection } from '../config/import.ts';
import { adoptTiming, applyMotion, describeTiming, replaceModel } from '../interchange/import/apply.ts';
import type { ImportLoad, ImportRequest } from '../interchange/import/importFile.ts';
import { PROJECT_EXTENSION } from '../store/projectFile.ts';
import type { Recipe } from '../studio/document.ts';
import type { Session } from '../studio/session.ts';
import type { CommandContext, Handlers } from './context.ts';
import { presetHandlers } from './presets.ts';
import { keepingStandIns } from './standIns.ts';
import type { Workspace } from './workspace.ts';

type Wanted = Pick<ImportRequest, 'path' | 'as'> & Partial<ImportRequest>;

type Overrides = [metresPerUnit?: number, up?: 'auto' | 'Y' | 'Z', encoding?: 'auto' | Encoding];

export function asked(as: Wanted['as'], path: string, [metresPerUnit, up, encoding]: Overrides): Wanted {
  return {
    ...{ as, path: resolve(path), metresPerUnit },
    up: up === 'auto' ? undefined : up,
    encoding: encoding === 'auto' ? undefined : encoding,
  };
}

export function checkStillWanted(workspace: Workspace, session: Session): void {
  if (workspace.session !== session) throw new UserError('Another project was opened, so nothing was imported.');
  session.studio.refuseWhileRecording('import');
}

/** Reads a file off the evaluation thread and stores its assets. Any that stay unused are dropped at the next opening. */
export async function read({ workspace, session, project }: CommandContext, wanted: Wanted): Promise<ImportLoad> {
  session.studio.refuseWhileRecording('import');
  const request: ImportRequest = {
    frameRate: project.scene.frameRate,
    takenNames: wanted.as === 'motion' ? [] : valuesOf(project.items).map(({ name }) => name),
    apertureHeight: APERTURE_HEIGHT.default,
    contentFolder: workspace.settings.get(importSection).ContentDirectory || undefined,
    ...wanted,
  };
  const script = workerScript('import', join(import.meta.dirname, '..', 'interchange', 'import'));
  const load = await workspace.jobs.run(`Importing ${basename(wanted.path)}`, (job) =>
    runInWorker<ImportLoad>(script, request, job),
  );
  checkStillWanted(workspace, session);
  session.store.save({ assets: load.assets });
  return load;
}

export function result({ path }: Wanted, load: ImportLoad, items: Item[], notes: string[] = []): ImportResult {
  const { metresPerUnit, up, size } = load;
  return {
    path,
    items: items.map(({ name, type }) => ({ name, type })),
    metresPerUnit,
    up,
    size,
    notes: [...load.notes, ...notes],
  };
}

/** The recipes that add what was read. An empty project takes over the file's timing. */
export function* adding(
  { workspace, session }: CommandContext,
  wanted: Wanted,
  load: ImportLoad,
): Generator<Recipe, ImportResult> {
  const { items, scene } = session.project;
  const wasEmpty = idsOf(items).length === 0;
  const added = yield* addingFragment(load, workspace.nodeTypes);
  const camera = added.find(({ type }, index) => index === load.camera && type === 'camera');
  if (wasEmpty) yield (draft) => adoptTiming(draft.scene, load, camera);
  const unlit = itemsBy(items, 'type')('light').length === 0 && !added.some(({ type }) => type === 'light');
  if (unlit && load.size) yield (draft) => void (draft.scene.workLight = true);
  return result(wanted, load, added, wasEmpty ? [] : describeTiming(scene, load, camera));
}

async function addItems(context: CommandContext, wanted: Wanted): Promise<ImportResult> {
  const { workspace, session } = context;
  const load = await read(context, wanted);
  const plan = (): Generator<Recipe, ImportResult> => adding(context, wanted, load);
  return context.editInSlices(`Importing ${basename(wanted.path)}`, plan, () => checkStillWanted(workspace, session));
}

export const importHandlers: Handlers<typeof importCommands> = {
  async Import(context, path, ...overrides) {
    const wanted = asked('scene', path, overrides);
    if (!path.toLowerCase().endsWith(PROJECT_EXTENSION)) return addItems(context, wanted);
    if (wanted.metresPerUnit ?? wanted.up) throw new UserError('A project is always in metres with Y up.');
    if (wanted.encoding && wanted.encoding !== 'UTF-8') throw new UserError("A project's text is always UTF-8.");
    const names = new Set(await presetHandlers.MergeProject(context, path, []));
    const items = valuesOf(context.project.items).filter(({ name }) => names.has(name));
    return { path: wanted.path, items: items.map(({ name, type }) => ({ name, type })), notes: [] };
  },

  LoadObject: (context, path, ...overrides) => addItems(context, asked('object', path, overrides)),

  async LoadMotion(context, path, name, ...overrides) {
    if (name === undefined && context.session.selection.length === 0)
      return addItems(context, asked('scene', path, overrides));
    const item = context.item(name);
    const wanted = asked('motion', path, overrides);
    const load = await read(context, { ...wanted, apertureHeight: ownValue(item, APERTURE_HEIGHT, 0) });
    return context.edit((draft) => {
      const notes = applyMotion(findItem(draft, item.name), load);
      return result(wanted, load, [item], [...notes, ...describeTiming(draft.scene, load, undefined)]);
    });
  },

  async RelinkModel(context, name, path, ...overrides) {
    const model = context.item(name);
    if (model.type !== 'model') throw new UserError(`"${model.name}" is not a model.`);
    const wanted = asked('object', path, overrides);
    const load = await read(context, { ...wanted, layer: Number(propertyOf(model, 'Layer')) });
    const notes = await keepingStandIns(context, () =>
      context.edit((draft) => {
        const item = findItem(draft, model.name);
        delete item.link;
        const traits = Object.values(draft.traits).filter((trait) => trait.item === item.id);
        return replaceModel(
          item,
          load.items[0],
          (name) => name in item.envelopes || traits.some(({ channel }) => channel === name),
        );
      }),
    );
    return result(wanted, load, [model], notes);
  },

  async LoadClips(context, name, path, ...overrides) {
    const { id, rig } = context.item(name);
    const stored = rig && context.session.store.asset(rig.asset);
    if (!stored) throw new UserError(`"${name}" has no joints or blend shapes for a clip to move.`);
    const wanted = asked('clips', path, overrides);
    const load = await read(context, { ...wanted, rig: stored });
    const item = context.project.items[id] as Item | undefined;
    if (item?.rig?.asset !== rig.asset) throw new UserError(`"${name}" changed meanwhile, so no clips were added.`);
    const { asset, clips } = load.items[0].rig as RigSummary;
    context.edit((draft) => void (draft.items[id].rig = { ...rig, asset, clips }));
    return { ...result(wanted, load, [item]), clips: clips.slice(rig.clips.length).map((clip) => clip.name) };
  },

  async ContentDirectory({ workspace: { settings } }, folder) {
    if (folder !== undefined) {
      if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory())
        throw new UserError(`${folder} is not a folder.`);
      await settings.update(importSection, (values) => (values.ContentDirectory = resolve(folder)));
    }
    return settings.get(importSection).ContentDirectory;
  },

  async ListImportFormats() {
    // The readers bring large libraries, which the engine does not need in order to start.
    const { importers } = await import('../interchange/import/importers.ts');
    const formats = importers.map(({ label, extensions }) => ({ label, extensions }));
    return [...formats, { label: 'Backlot project', extensions: [PROJECT_EXTENSION.slice(1)] }];
  },
};
