/** Making a take again with its trait's present graph: its performances are solved, and then its recipe is followed. */
import { setImmediate as nextTurn } from 'node:timers/promises';
import { UserError } from '../../core/base/errors.ts';
import type { Take } from '../../core/project/project.ts';
import { canSolve, originOf, type Origin, type RecipeStep } from '../../core/project/recipe.ts';
import type { Chunk } from '../../core/take/chunk.ts';
import { heldChunks } from '../../core/take/chunkSource.ts';
import { join, type Joined } from '../../core/take/join.ts';
import type { JobContext } from '../base/jobs.ts';
import { allChunks } from '../store/chunkPages.ts';
import type { Session } from '../studio/session.ts';
import { inputsOf, sameComputation, solveTake, storedInputs, withProgress } from '../studio/solveTake.ts';
import { newRecordingId } from '../studio/takes.ts';
import type { CommandContext } from './context.ts';
import { runTakeWork } from './takeJobs.ts';

export interface Remade {
  /** Of the take that would play it. */
  fields: Joined & Pick<Take, 'devices' | 'inputs' | 'recipe'>;
  chunks: Chunk[];
  /** Raw tracks that now go with another graph, and must be stored with it. */
  inputChunks: Chunk[];
  /** Tracks that the graph reads and the take does not hold. */
  missing: string[];
}

/** Long work lets other commands run meanwhile. */
export function checkStillOpen(context: CommandContext, session: Session, traits: string[]): void {
  if (context.session !== session || traits.some((id) => !context.project.traits[id])) {
    throw new UserError('The project changed while the take was being solved.');
  }
}

async function solveAgain(context: CommandContext, source: Take, job: JobContext): Promise<Remade> {
  const { session, project, workspace } = context;
  const trait = project.traits[source.trait];
  const inputs = await inputsOf(session, source, job);
  checkStillOpen(context, session, [trait.id]);
  const unchanged = sameComputation(
    trait.graph,
    inputs.graph ?? inputs.segments[inputs.segments.length - 1].setup.graph,
  );
  const graph = unchanged ? inputs.graph : trait.graph;
  const end = inputs.end ?? source.end;
  const { chunks, missing, ...solved } = await solveTake(
    session,
    workspace.nodeTypes,
    { trait, inputs, graph, source, end },
    job,
  );
  checkStillOpen(context, session, [trait.id]);
  const stored = unchanged ? undefined : storedInputs({ ...inputs, graph });
  const fields = { ...solved, inputs: stored?.recording ?? source.inputs, recipe: null };
  return { fields, chunks, inputChunks: stored?.chunks ?? [], missing };
}

/** One performance of a take's recipe. Without raw tracks it stays as it is. */
async function perform(context: CommandContext, take: Take, origin: Origin, job: JobContext): Promise<Remade> {
  if (origin.recording === null) {
    const kept = Object.values(context.project.takes).find(({ inputs }) => inputs === origin.inputs);
    return solveAgain(context, kept ?? { ...take, ...origin, recording: take.recording }, job);
  }
  const chunks = await allChunks(context.session.store, origin.recording, job.signal);
  const samples = chunks.reduce((sum, chunk) => sum + chunk.samples, 0);
  const fields = { ...origin, recording: origin.recording, samples, devices: take.devices, recipe: null };
  return { fields, chunks, inputChunks: [], missing: [] };
}

/** Nothing is stored. */
export async function remake(context: CommandContext, take: Take, job: JobContext): Promise<Remade> {
  const { recipe } = take;
  if (!recipe || !canSolve(take)) return solveAgain(context, take, job);
  const { session, project } = context;
  const { item, channel } = project.traits[take.trait];
  const performed: Remade[] = [];
  const steps: RecipeStep[] = [];
  const share = (): JobContext => {
    const done = performed.length === 0 ? 0 : 1 + steps.length;
    return { signal: job.signal, progress: (part) => job.progress((done + part) / (1 + recipe.steps.length)) };
  };
  const solve = async (origin: Origin): Promise<[Remade, Origin]> => {
    checkStillOpen(context, session, [take.trait]);
    const solved = await perform(context, take, origin, share());
    performed.push(solved);
    return [solved, originOf({ ...origin, ...solved.fields })];
  };

  const [first, from] = await solve(recipe.from);
  let { chunks, fields: made }: { chunks: Chunk[]; fields: Joined } = first;
  for (const step of recipe.steps) {
    const source = { ...made, from: heldChunks(chunks) };
    if (step.kind === 'punch') {
      const [solved, origin] = await solve(step.patch);
      const joined: Chunk[] = (chunks = []);
      const patch = { ...solved.fields, from: heldChunks(solved.chunks) };
      const order = { item: project.items[item], channel, step, source, patch, recording: newRecordingId() };
      made = await withProgress(join({ ...order, keep: (chunk) => joined.push(chunk) }), share());
      steps.push({ ...step, patch: origin });
    } else {
      const work = { kind: 'edit' as const, order: step, project, take: { ...take, ...made } };
      const edited = await runTakeWork(work, source.from, share());
      [chunks, made] = [edited.chunks, { ...made, ...edited.fields }];
      steps.push(step);
    }
    await nextTurn();
    job.signal.throwIfAborted();
  }
  checkStillOpen(context, session, [take.trait]);
  const { recording, start, end, samples, driven } = made;
  const devices = [...new Set(performed.flatMap(({ fields }) => fields.devices))];
  return {
    fields: { recording, start, end, samples, driven, devices, inputs: null, recipe: { from, steps } },
    chunks,
    inputChunks: performed.flatMap(({ inputChunks }) => inputChunks),
    missing: [...new Set(performed.flatMap(({ missing }) => missing))],
  };
}
