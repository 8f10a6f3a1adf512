import { UserError } from '../../core/base/errors.ts';
import type { MadeTake, rehearsalCommands } from '../../core/commands/rehearsal.ts';
import type { Take } from '../../core/project/project.ts';
import { originsOf } from '../../core/project/recipe.ts';
import { traitName } from '../../core/project/traits.ts';
import { frameToSeconds } from '../../core/time/frameRate.ts';
import { FRESH_TAKE } from '../studio/derivedTakes.ts';
import type { Solution } from '../studio/evaluation/solver.ts';
import { inputsOf, solveTake, storedInputs } from '../studio/solveTake.ts';
import { timecodeAt } from '../studio/timecode.ts';
import type { CommandContext, Handlers } from './context.ts';
import { checkStillOpen, remake } from './remake.ts';
import { recordedTake } from './takes.ts';
import { traitOrArmed } from './traits.ts';
import { addVersionTake } from './versions.ts';

type Solved = Solution & { recording: number };

function takeFields({ recording, start, end, samples, driven, devices }: Solved): Partial<Take> {
  return { recording, start, end, samples, driven, devices };
}

function made({ project }: CommandContext, take: Take, notes: string[]): MadeTake {
  return {
    trait: traitName(project, project.traits[take.trait]),
    number: take.number,
    seconds: take.end - take.start,
    notes,
  };
}

/** A kept take is a performance like a recorded one, so Undo does not remove it. */
async function keep(context: CommandContext, wantedFrom: number, wantedTo: number): Promise<MadeTake[]> {
  const { session, project, studio, workspace } = context;
  const held = traitOrArmed(project, undefined).flatMap((trait) => {
    const extent = studio.rehearsal.extent(trait.id, studio.now);
    const [from, to] = [Math.max(wantedFrom, extent?.from ?? Infinity), Math.min(wantedTo, extent?.to ?? 0)];
    return from < to ? [{ trait, from, to }] : [];
  });
  if (held.length === 0)
    throw new UserError('Nothing was performed then. Keeping needs LIVE! on, and an armed trait that is wired.');
  const first = frameToSeconds(project.scene.firstFrame, project.scene.frameRate);
  const origin = Math.min(...held.map(({ from }) => from));
  const orders = held.map(({ trait, from, to }) => ({
    trait,
    inputs: studio.rehearsal.inputs(trait.id, { from, to, start: first + (from - origin) }),
    end: first + (to - origin),
    gaps: studio.dropouts.of(
      trait.id,
      { from, start: first + (from - origin), speed: 1 },
      first + (to - origin),
      studio.now,
    ),
  }));
  const solutions = await workspace.jobs.run('Keeping the rehearsal', async ({ signal, progress }) => {
    const all: Solved[] = [];
    for (const order of orders) {
      const job = { signal, progress: (done: number) => progress((all.length + done) / orders.length) };
      all.push(await solveTake(session, workspace.nodeTypes, order, job));
    }
    return all;
  });
  checkStillOpen(
    context,
    session,
    orders.map(({ trait }) => trait.id),
  );

  const ids: string[] = [];
  context.amend((draft) => {
    const traits = orders.map(({ trait }) => trait.id);
    const pass = studio.passes.keep(draft, traits, origin);
    orders.forEach(({ trait, inputs, end, gaps }, index) => {
      const stored = storedInputs({ ...inputs, end });
      session.store.save({ chunks: [...solutions[index].chunks, ...stored.chunks] });
      const fields = {
        ...takeFields(solutions[index]),
        inputs: stored.recording,
        ...pass,
        gaps,
        timecode: timecodeAt(workspace, inputs.span.from, project.scene.frameRate),
      };
      ids.push(studio.recording.numbers.add(draft, trait.id, workspace.clock.date(), fields).id);
    });
  });
  orders.forEach(({ trait, inputs: { span } }, index) => {
    const kept = {
      take: ids[index],
      trait: trait.id,
      inputs: undefined,
      from: span.from,
      start: span.start ?? first,
      speed: 1,
    };
    studio.lateness.finish({ ...kept, to: Infinity, after: [] }, held[index].to, studio.now);
  });
  await session.settled();
  const last = frameToSeconds(project.scene.lastFrame, project.scene.frameRate);
  return ids.map((id) => {
    const take = context.project.takes[id];
    return made(
      context,
      take,
      take.end > last + 1e-6 ? ['It runs past the last frame. Move the end to see and export all of it.'] : [],
    );
  });
}

export const rehearsalHandlers: Handlers<typeof rehearsalCommands> = {
  KeepLast: (context, seconds) => keep(context, context.studio.now - seconds, context.studio.now),
  KeepRange: keep,

  GetRehearsal: ({ project, studio: { rehearsal, now } }) => ({
    now,
    traits: traitOrArmed(project, undefined).flatMap((trait) => {
      const extent = rehearsal.extent(trait.id, now);
      return extent ? [{ name: traitName(project, trait), ...extent, motion: rehearsal.motion(trait.id) }] : [];
    }),
  }),

  async ResolveTake(context, name, number) {
    const { session, workspace } = context;
    const source = recordedTake(context.project, name, number);
    const solved = await workspace.jobs.run(`Solving take ${source.number} again`, (job) =>
      remake(context, source, job),
    );
    session.store.save({ chunks: [...solved.chunks, ...solved.inputChunks] });
    const note = `Solved again from take ${source.number}`;
    const { id } = addVersionTake(context, source, 'solved', { ...solved.fields, ...FRESH_TAKE, note });
    const notes = solved.missing.map((track) => `The take does not hold ${track}, which reads as zero.`);
    return made(context, context.project.takes[id], notes);
  },

  async RestoreTakeGraph(context, name, number) {
    const { session, workspace } = context;
    const take = recordedTake(context.project, name, number);
    const latest = take.recipe && originsOf(take.recipe).findLast(({ inputs }) => inputs !== null);
    const { graph, segments } = await workspace.jobs.run(`Reading take ${take.number}`, (job) =>
      inputsOf(session, { ...take, ...latest }, job),
    );
    checkStillOpen(context, session, [take.trait]);
    context.edit((draft) => void (draft.traits[take.trait].graph = graph ?? segments[segments.length - 1].setup.graph));
  },
};
