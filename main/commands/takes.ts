import { UserError } from '../../core/base/errors.ts';
import type { takeCommands, TakeInfo } from '../../core/commands/takes.ts';
import { slatePass } from '../../core/project/passEdits.ts';
import { ownTakes, passOf } from '../../core/project/passes.ts';
import type { Project, Take } from '../../core/project/project.ts';
import { chosenTake, findTrait, hasData, takesOf, traitName } from '../../core/project/traits.ts';
import { switched } from '../../core/syntax/args.ts';
import { replaceKeys } from '../../core/take/bake.ts';
import { gapsWithin } from '../../core/take/gaps.ts';
import { takeMatches } from '../../core/take/search.ts';
import { frameToSeconds } from '../../core/time/frameRate.ts';
import { timecodeText } from '../../core/time/timecode.ts';
import { newAsset } from '../store/batch.ts';
import { findTake } from '../studio/takes.ts';
import type { CommandContext, Handlers } from './context.ts';
import { motionPath } from './motionPath.ts';
import { renumbering } from './passes.ts';
import { inTurn, workOnTake } from './takeJobs.ts';
import { traitOrArmed } from './traits.ts';
import { addVersionTake } from './versions.ts';

/** The take of that number, or the chosen one. */
export function takeNamed(project: Project, name: string, number: number | undefined): Take {
  const trait = findTrait(project, name);
  const take = number === undefined ? chosenTake(project, trait) : findTake(project, trait, number);
  if (!take) throw new UserError(`${traitName(project, trait)} has no chosen take.`);
  return take;
}

/** A take that is finished and holds samples. */
export function recordedTake(project: Project, name: string, number: number | undefined): Take & { recording: number } {
  const take = takeNamed(project, name, number);
  const which = `Take ${take.number} of ${traitName(project, project.traits[take.trait])}`;
  if (take.open) throw new UserError(`${which} is being recorded. Stop first.`);
  if (!hasData(take)) throw new UserError(`${which} is empty.`);
  return take;
}

function describe({ project, studio }: CommandContext, take: Take): TakeInfo {
  const trait = project.traits[take.trait];
  const recorder = studio.runners.get(trait.id)?.recorder;
  const { start, end, samples } = recorder?.take === take.id ? recorder : take;
  const { number, recovered, devices, scene, shot, note, rating, locked, speed } = take;
  return {
    ...{
      number,
      seconds: end - start,
      samples,
      recovered,
      gaps: gapsWithin(take.gaps, start, end),
      filled: take.filled,
      pass: take.pass,
      trait: traitName(project, trait),
      chosen: trait.take === take.id,
    },
    ...{ start, date: new Date(take.date).toISOString(), devices, scene, shot, note, rating, locked, speed },
    timecode: take.timecode && timecodeText(take.timecode),
  };
}

function change(context: CommandContext, takes: Take[], fields: Partial<Take>): void {
  context.edit((draft) => takes.forEach(({ id }) => Object.assign(draft.takes[id], fields)));
}

function step(context: CommandContext, name: string | undefined, direction: 1 | -1): void {
  const { project } = context;
  const traits = traitOrArmed(project, name).filter((trait) => takesOf(project, trait).length > 0);
  if (traits.length === 0) throw new UserError('There are no takes to choose from.');
  context.edit((draft) => {
    for (const trait of traits) {
      const takes = takesOf(project, trait);
      const index = takes.findIndex(({ id }) => id === trait.take) + direction;
      draft.traits[trait.id].take = takes[index < 0 ? takes.length - 1 : index % takes.length].id;
    }
  });
}

function takeOrNone(project: Project, trait: string | undefined, number: number | undefined): Take | undefined {
  return trait === undefined ? undefined : takeNamed(project, trait, number);
}

/** A pass follows a label once all of its takes have it. */
function label(context: CommandContext, take: Take, field: 'scene' | 'shot' | 'note', text: string): void {
  const { project } = context;
  const pass = passOf(project, take);
  renumbering(context, (draft) => {
    draft.takes[take.id][field] = text;
    if (!pass || ownTakes(project, pass).some((other) => other !== take && other[field] !== text)) return;
    if (field === 'note') draft.passes[pass.id].note = text;
    else if (pass.version === 0) slatePass(draft, project, pass, { scene: pass.scene, shot: pass.shot, [field]: text });
  });
}

export const takeHandlers: Handlers<typeof takeCommands> = {
  ListTakes: (context, name) =>
    takesOf(context.project, findTrait(context.project, name)).map((take) => describe(context, take)),

  FindTakes: (context, words = '') =>
    Object.values(context.project.takes)
      .filter((take) => takeMatches(context.project, take, words))
      .sort((a, b) => a.date - b.date || a.number - b.number)
      .map((take) => describe(context, take)),

  ChooseTake(context, name, number) {
    const take = takeNamed(context.project, name, number);
    context.edit((draft) => void (draft.traits[take.trait].take = take.id));
  },

  NextTake: (context, name) => step(context, name, 1),
  PreviousTake: (context, name) => step(context, name, -1),

  AddTake(context, name) {
    const { id } = findTrait(context.project, name);
    return context.edit(
      (draft) => context.studio.recording.numbers.add(draft, id, context.workspace.clock.date()).number,
    );
  },

  DuplicateTake: (context, name, number) =>
    addVersionTake(context, recordedTake(context.project, name, number), 'copied', { locked: false }).number,

  DeleteTake(context, name, number) {
    const { id, trait: traitId } = takeNamed(context.project, name, number);
    context.edit((draft) => {
      const trait = draft.traits[traitId];
      delete draft.takes[id];
      if (trait.take === id) trait.take = takesOf(draft, trait).at(-1)?.id ?? null;
    });
  },

  LockTake(context, name, number, setting) {
    const take = takeNamed(context.project, name, number);
    change(context, [take], { locked: switched(setting, take.locked) });
  },

  LabelTake: (context, name, number, field, text) =>
    label(context, takeNamed(context.project, name, number), field, text),

  RateTake(context, rating, name, number) {
    const { project } = context;
    const takes =
      name === undefined
        ? traitOrArmed(project, name).flatMap((trait) => chosenTake(project, trait) ?? [])
        : [takeNamed(project, name, number)];
    if (takes.length === 0) throw new UserError('There is no take to rate.');
    change(context, takes, { rating });
  },

  SetTakeThumbnail(context, name, number, base64) {
    const { id } = takeNamed(context.project, name, number);
    const asset = newAsset(Buffer.from(base64, 'base64'));
    if (!/^(ffd8ff|89504e47)/.test(Buffer.from(asset.data.subarray(0, 4)).toString('hex'))) {
      throw new UserError('A thumbnail is a JPEG or PNG picture, in base64.');
    }
    context.session.store.save({ assets: [asset] });
    context.amend((draft) => void (draft.takes[id].thumbnail = asset.id));
  },

  BakeTake: inTurn((context, name, number, millimetres, degrees) => {
    context.studio.refuseWhileRecording('bake a take');
    const take = recordedTake(context.project, name, number);
    return workOnTake(context, 'Baking', { kind: 'bake', order: { millimetres, degrees }, take }, (baked) => {
      if (baked.length === 0)
        throw new UserError('Nothing was wired while that take was recorded, so there is nothing to bake.');
      const item = context.project.items[context.project.traits[take.trait].item];
      return context.edit((draft) =>
        baked.reduce((count, [channel, keys]) => count + replaceKeys(draft.items[item.id], item, channel, keys), 0),
      );
    });
  }),

  GetPoses: ({ project, session }, frame, trait, number) =>
    session.posesWith(takeOrNone(project, trait, number), frameToSeconds(frame, project.scene.frameRate)),

  GetMotionPath(context, name, trait, number) {
    const { project, session } = context;
    const item = context.item(name);
    return motionPath(project, session.stageWith(takeOrNone(project, trait, number)), item);
  },
};
