import { UserError } from '../../core/base/errors.ts';
import type { ChosenPass, passCommands, PassInfo, TraitTake, VersionInfo } from '../../core/commands/passes.ts';
import { addVersion, choosePass, deletePasses, slatePass, spendNumbers } from '../../core/project/passEdits.ts';
import { findPass, layeredTakes, ownTakes, passChoice, passesInOrder } from '../../core/project/passes.ts';
import { passFamilies, passLabel, passSlate, passTakes, playedTakesOf } from '../../core/project/passes.ts';
import type { PassChoice } from '../../core/project/passes.ts';
import {
  camerasOf,
  lensChanges,
  lensSettings,
  passLenses,
  restoredLenses,
  withLenses,
} from '../../core/project/passLenses.ts';
import type { Pass, Project, Scene, Take } from '../../core/project/project.ts';
import { hasData, traitName } from '../../core/project/traits.ts';
import type { Key } from '../../core/scene/keys.ts';
import { switched } from '../../core/syntax/args.ts';
import { replaceKeys } from '../../core/take/bake.ts';
import { passSummary } from '../../core/take/passSummary.ts';
import { passMatches } from '../../core/take/search.ts';
import { frameToSeconds } from '../../core/time/frameRate.ts';
import type { CommandContext, Handlers } from './context.ts';
import { motionPath } from './motionPath.ts';
import { resolvePass } from './resolvePass.ts';
import { inTurn, workOnTake } from './takeJobs.ts';

function describe({ project, studio }: CommandContext, pass: Pass, choice: PassChoice): VersionInfo {
  const named = ({ trait, number }: Take): TraitTake => ({ trait: traitName(project, project.traits[trait]), number });
  const { id, scene, shot, number, version, made, note } = pass;
  const { start, end, open, rating, locked, recovered, gaps, filled } = passSummary(project, pass);
  return {
    ...{ id, scene, shot, number, takes: passTakes(project, pass).map(named), version, label: passLabel(pass), made },
    playedWith: layeredTakes(project, pass).map(named),
    chosen: choice.pass === pass,
    mixed: choice.mixed && choice.from.includes(pass),
    start,
    seconds: (open ? studio.time : end) - start,
    date: new Date(pass.date).toISOString(),
    ...{ note, rating, locked, recording: open, recovered, gaps, filled },
    lenses: passLenses(project, pass),
    lensChanges: lensChanges(project, pass),
  };
}

function list(context: CommandContext, families: Pass[][]): PassInfo[] {
  const choice = passChoice(context.project);
  return families.map((family) => {
    const [first, ...versions] = family.map((pass) => describe(context, pass, choice));
    return { ...first, versions };
  });
}

/** The pass named, or else the chosen one. */
function passNamed(project: Project, name: string | undefined): Pass {
  if (name !== undefined) return findPass(project, name);
  const { pass, mixed } = passChoice(project);
  if (pass) return pass;
  throw new UserError(mixed ? 'The chosen takes are mixed. Choose one take, or name it.' : 'No take is chosen.');
}

function finished(project: Project, pass: Pass): Pass {
  if (!passSummary(project, pass).open) return pass;
  throw new UserError(`Take ${passSlate(pass)} is being recorded. Stop first.`);
}

/** Says so in the pass's own words, where the project's rules would name a trait's take. */
function changeable(project: Project, pass: Pass): Pass {
  if (!ownTakes(project, finished(project, pass)).some(({ locked }) => locked)) return pass;
  throw new UserError(`Take ${passSlate(pass)} is locked. Unlock it first.`);
}

function changeTakes(draft: Project, project: Project, pass: Pass, fields: Partial<Take>): void {
  for (const { id } of ownTakes(project, pass)) Object.assign(draft.takes[id], fields);
}

function choose(context: CommandContext, pass: Pass): ChosenPass {
  const { project, studio, workspace } = context;
  studio.refuseWhileRecording('choose a take');
  const notes = context.edit((draft) => choosePass(draft, project, pass));
  for (const note of notes) workspace.notices.notify('warning', note);
  return { id: pass.id, slate: passSlate(pass), notes };
}

function step(context: CommandContext, direction: 1 | -1): ChosenPass {
  const all = passesInOrder(context.project);
  if (all.length === 0) throw new UserError('There are no takes to choose from.');
  const { pass, from } = passChoice(context.project);
  const index = all.indexOf(pass ?? from[from.length - 1]) + direction;
  return choose(context, all[index < 0 ? all.length - 1 : index % all.length]);
}

function versionsWith(project: Project, pass: Pass): Pass[] {
  return passesInOrder(project).filter(({ family }) => family === pass.family);
}

/** Makes an edit that gives passes other numbers. No recording gets the old or the new ones, whatever is undone. */
export function renumbering<T>(context: CommandContext, recipe: (draft: Project) => T): T {
  const before = context.project;
  const result = context.edit(recipe);
  spendNumbersSince(context, before);
  return result;
}

/** The second half of `renumbering`, for an edit that is made in slices. */
export function spendNumbersSince(context: CommandContext, before: Project): void {
  const after = context.project;
  if (after.passes !== before.passes)
    context.amend((draft) => [before, after].forEach((one) => spendNumbers(draft, one)));
}

function reslate(context: CommandContext, pass: Pass, slate: Scene['slate'], number?: number): void {
  const { project } = context;
  const family = versionsWith(project, pass).map((member) => changeable(project, member));
  renumbering(context, (draft) => {
    slatePass(draft, project, pass, slate, number);
    for (const member of family) changeTakes(draft, project, member, slate);
  });
}

export const passHandlers: Handlers<typeof passCommands> = {
  ListPasses: (context) => list(context, passFamilies(context.project)),

  FindPasses: (context, words = '') =>
    list(
      context,
      passFamilies(context.project).filter((family) =>
        family.some((pass) => passMatches(context.project, pass, words)),
      ),
    ),

  ChoosePass: (context, name) => choose(context, findPass(context.project, name)),
  NextPass: (context) => step(context, 1),
  PreviousPass: (context) => step(context, -1),

  RatePass(context, rating, name) {
    const { project } = context;
    const pass = changeable(project, passNamed(project, name));
    context.edit((draft) => changeTakes(draft, project, pass, { rating }));
  },

  LabelPass(context, name, field, text) {
    const { project } = context;
    const pass = changeable(project, findPass(project, name));
    if (field !== 'note') return reslate(context, pass, { scene: pass.scene, shot: pass.shot, [field]: text });
    context.edit((draft) => {
      draft.passes[pass.id].note = text;
      changeTakes(draft, project, pass, { note: text });
    });
  },

  SlatePass: (context, name, scene, shot, number) =>
    reslate(context, findPass(context.project, name), { scene, shot }, number),

  LockPass(context, name, setting) {
    const { project } = context;
    const pass = finished(project, findPass(project, name));
    const locked = switched(setting, passSummary(project, pass).locked);
    context.edit((draft) => changeTakes(draft, project, pass, { locked }));
  },

  DuplicatePass(context, name) {
    const { project, studio } = context;
    studio.refuseWhileRecording('duplicate a take');
    const pass = passNamed(project, name);
    return context.edit((draft) => {
      choosePass(draft, project, pass);
      const { id } = addVersion(draft, project, pass, { made: 'copied', note: pass.note });
      for (const take of passTakes(project, pass)) {
        studio.recording.numbers.add(draft, take.trait, take.date, { ...take, pass: id, locked: false });
      }
      return id;
    });
  },

  ResolvePass: inTurn((context, name) => resolvePass(context, passNamed(context.project, name))),

  DeletePass(context, name, scope) {
    const { project, studio } = context;
    const pass = findPass(project, name);
    const family = versionsWith(project, pass);
    const doomed = (pass.version === 0 && scope !== 'alone' ? family : [pass]).map((one) => changeable(project, one));
    const { pass: chosen } = passChoice(project);
    const left = (passes: Pass[]): Pass | undefined => passes.findLast((other) => !doomed.includes(other));
    const next = left(family) ?? left(passesInOrder(project));
    context.edit((draft) => {
      deletePasses(draft, project, doomed);
      if (!chosen || !doomed.includes(chosen) || !next || studio.recording.active) return;
      choosePass(draft, project, next);
      for (const { id, trait } of playedTakesOf(project, next)) if (!draft.takes[id]) draft.traits[trait].take = null;
    });
  },

  UpdatePassLenses(context, name) {
    const { project, session } = context;
    const pass = changeable(project, passNamed(project, name));
    const { start } = passSummary(project, pass);
    const traits = playedTakesOf(project, pass).map(({ trait }) => trait);
    const lenses = camerasOf(project, traits).map(
      (camera) => [camera.id, lensSettings(camera, start, session.stageWith().values(camera.id, start))] as const,
    );
    context.edit((draft) => void (draft.passes[pass.id].lenses = Object.fromEntries(lenses)));
  },

  BakePass: inTurn(async (context, name, millimetres, degrees) => {
    context.studio.refuseWhileRecording('bake a take');
    const pass = passNamed(context.project, name);
    const baked: [trait: string, channel: string, keys: Key[]][] = [];
    for (const take of passTakes(context.project, pass).filter(hasData)) {
      const work = {
        kind: 'bake' as const,
        order: { millimetres, degrees },
        take,
        project: withLenses(context.project, pass),
      };
      const channels = await workOnTake(context, 'Baking', work, (result) => result);
      for (const [channel, keys] of channels) baked.push([take.trait, channel, keys]);
    }
    if (baked.length === 0)
      throw new UserError('Nothing was wired while that take was recorded, so there is nothing to bake.');
    const { project } = context;
    if (baked.some(([trait]) => !project.traits[trait])) throw new UserError('The take changed meanwhile. Try again.');
    return context.edit((draft) => {
      for (const { id, values, envelopes } of restoredLenses(project, pass).items) {
        Object.assign(draft.items[id], { values, envelopes });
      }
      return baked.reduce((count, [trait, channel, keys]) => {
        const { item } = project.traits[trait];
        return count + replaceKeys(draft.items[item], project.items[item], channel, keys);
      }, 0);
    });
  }),

  GetPassPoses: ({ project, session }, name, frame) =>
    session.posesWith(findPass(project, name), frameToSeconds(frame, project.scene.frameRate)),

  GetPassPath: (context, name, item) =>
    motionPath(context.project, context.session.stageWith(findPass(context.project, name)), context.item(item)),
};
