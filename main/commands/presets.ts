import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { UserError } from '../../core/base/errors.ts';
import { findNamed, sameName } from '../../core/base/names.ts';
import type { MergeItemInfo, presetCommands } from '../../core/commands/presets.ts';
import { applyPreset } from '../../core/presets/apply.ts';
import { builtInPresets } from '../../core/presets/builtIn.ts';
import { capturePreset } from '../../core/presets/capture.ts';
import { checkSubstitute, likeliestDevice, mainDevice } from '../../core/presets/devices.ts';
import { exampleProject } from '../../core/presets/examples.ts';
import type { Preset } from '../../core/presets/preset.ts';
import { findItem } from '../../core/project/build.ts';
import { findCharacter, traitsOfCharacter } from '../../core/project/characters.ts';
import { addingFragment } from '../../core/project/merge.ts';
import { findTrait, movesItem, traitName } from '../../core/project/traits.ts';
import { runInWorker } from '../base/jobs.ts';
import { workerScript } from '../base/paths.ts';
import { projectsSection } from '../config/sections.ts';
import { PresetLibrary } from '../presets/library.ts';
import type { MergeLoad, MergeRequest } from '../presets/merge.worker.ts';
import { PROJECT_EXTENSION } from '../store/projectFile.ts';
import type { Handlers } from './context.ts';
import { createDemo } from './demo.ts';
import { itemNameFor } from './joints.ts';
import { spendNumbersSince } from './passes.ts';
import { warnOfScaledRig } from './scaledRigs.ts';
import type { Workspace } from './workspace.ts';

function library({ settings, nodeTypes }: Workspace): PresetLibrary {
  return new PresetLibrary(settings.folder, nodeTypes);
}

/** A device that is named may be absent: its wires wait for it. */
function deviceFor({ hub }: Workspace, preset: Preset, named?: string): string | undefined {
  const need = mainDevice(preset);
  if (!need) return undefined;
  if (named === undefined) return likeliestDevice(need, hub.devices());
  const present = hub.devices().find(({ name }) => sameName(name, named));
  if (present) checkSubstitute(need, present);
  return present?.name ?? named;
}

function freeProjectPath(folder: string, name: string): string {
  for (let number = 1; ; number++) {
    const path = join(folder, `${name}${number > 1 ? ` (${number})` : ''}${PROJECT_EXTENSION}`);
    if (!existsSync(path)) return path;
  }
}

function readOther<Result>({ jobs }: Workspace, { path, items }: MergeRequest): Promise<Result> {
  const script = workerScript('merge', join(import.meta.dirname, '..', 'presets'));
  return jobs.run(`Reading ${basename(path)}`, (job) =>
    runInWorker<Result>(script, { path: resolve(path), items }, job),
  );
}

export const presetHandlers: Handlers<typeof presetCommands> = {
  ListPresets: ({ workspace }) => library(workspace).list(),

  async ApplyPreset(context, name, item, named) {
    const { workspace } = context;
    const preset = await library(workspace).load(name);
    const device = deviceFor(workspace, preset, named);
    const subject = itemNameFor(context, item);
    const ids = context.edit((draft) =>
      applyPreset(draft, preset, findItem(draft, subject), workspace.nodeTypes, device).map(({ id }) => id),
    );
    const traits = ids.map((id) => context.project.traits[id]);
    const lacking = preset.traits.length - traits.length;
    if (lacking > 0)
      workspace.notices.notify(
        'info',
        `"${subject}" has ${traits.length} of the preset's ${preset.traits.length} blend shapes.`,
      );
    if (traits.some(movesItem)) warnOfScaledRig(context, context.item(subject).id);
    return traits.map((trait) => traitName(context.project, trait));
  },

  SaveGraphPreset({ workspace, project }, trait, name, description = '') {
    const preset = capturePreset(project, [findTrait(project, trait)], workspace.nodeTypes, {
      description,
      character: null,
    });
    return library(workspace).save(name, preset);
  },

  SaveCharacterPreset({ workspace, project }, characterName, name, description = '') {
    const character = findCharacter(project, characterName);
    const about = { description, character: character.name };
    return library(workspace).save(
      name,
      capturePreset(project, traitsOfCharacter(project, character), workspace.nodeTypes, about),
    );
  },

  DeletePreset: ({ workspace }, name) => library(workspace).remove(name),

  async OpenExample({ workspace, session }, name, wanted) {
    const example = findNamed('example', name, builtInPresets, (entry) => entry.name);
    workspace.projects.refuseToLeave();
    const path = wanted === undefined ? freeProjectPath(dirname(session.store.path), example.name) : resolve(wanted);
    await createDemo(path, (demo) =>
      exampleProject(demo, example, workspace.nodeTypes, deviceFor(workspace, example.preset)),
    );
    await workspace.projects.load(path);
    return path;
  },

  ListRecentProjects: ({ workspace }) =>
    workspace.settings.get(projectsSection).recent.filter((path) => existsSync(path)),
  ListProjectItems: ({ workspace }, path) => readOther<MergeItemInfo[]>(workspace, { path }),

  async MergeProject(context, path, items) {
    const { workspace, session } = context;
    session.studio.refuseWhileRecording('merge a project');
    await session.store.saved();
    const { fragment, chunks, assets } = await readOther<MergeLoad>(workspace, { path, items });
    const checkStillWanted = (): void => {
      if (workspace.session !== session) throw new UserError('Another project was opened, so nothing was merged.');
      session.studio.refuseWhileRecording('merge a project');
    };
    checkStillWanted();
    // Playback reads the samples as soon as their takes appear. Any that stay unused are dropped at the next opening.
    session.store.save({ chunks, assets });
    const before = session.project;
    const added = await context.editInSlices(
      `Merging ${basename(path)}`,
      () => addingFragment(fragment, workspace.nodeTypes),
      checkStillWanted,
    );
    spendNumbersSince(context, before);
    return added.map(({ name }) => name);
  },
};
