import { UserError } from '../../core/base/errors.ts';
import { TARGET, upstreamOf, type Graph } from '../../core/graph/graph.ts';
import type { NodeTypes } from '../../core/graph/nodeType.ts';
import type { AssetSource } from '../../core/model/rig.ts';
import type { Project, Take, Trait } from '../../core/project/project.ts';
import { TraitChannels } from '../../core/project/traitChannels.ts';
import type { Stage } from '../../core/scene/stage.ts';
import type { Chunk } from '../../core/take/chunk.ts';
import type { ChunkSource } from '../../core/take/chunkSource.ts';
import { takeStage, withTake } from '../../core/take/takeStage.ts';
import type { JobContext } from '../base/jobs.ts';
import { inSlices } from '../base/slices.ts';
import { allChunks } from '../store/chunkPages.ts';
import { InputWriter, readInputs, type TakeInputs } from './evaluation/inputFormat.ts';
import { Solver, type Solution } from './evaluation/solver.ts';
import { newRecordingId } from './takes.ts';

/** What solving needs of the open project. */
export interface TakeSource {
  readonly project: Project;
  readonly store: ChunkSource & AssetSource;
}

export function storedInputs({ segments, ...summary }: TakeInputs): { recording: number; chunks: Chunk[] } {
  const writer = new InputWriter(newRecordingId());
  writer.summary(summary);
  for (const { setup, rows } of segments) {
    writer.setup(setup);
    for (const chunk of rows) writer.rows(chunk);
  }
  return { recording: writer.recording, chunks: writer.take() };
}

export async function inputsOf({ store }: TakeSource, take: Take, { signal }: JobContext): Promise<TakeInputs> {
  if (take.inputs === null) {
    throw new UserError(
      `Take ${take.number} holds no raw tracks to solve again. Solve the take that it was edited or joined from.`,
    );
  }
  const inputs = readInputs(await allChunks(store, take.inputs, signal));
  if (!inputs) throw new UserError(`The raw tracks of take ${take.number} cannot all be read.`);
  return inputs;
}

/** Whether two graphs compute the same: where nodes stand, and nodes that reach nothing, do not count. */
export function sameComputation(a: Graph, b: Graph): boolean {
  const essence = (graph: Graph): string => {
    const live = new Set(upstreamOf(graph, TARGET));
    const nodes = graph.nodes.filter(({ id }) => live.has(id));
    const lines = [
      ...nodes.map(({ id, type, values, options }) => [
        id,
        type,
        Object.entries(values).sort(),
        Object.entries(options).sort(),
      ]),
      ...graph.wires.filter(({ to }) => live.has(to)).map(({ from, output, to, input }) => [from, output, to, input]),
    ];
    return lines
      .map((line) => JSON.stringify(line))
      .sort()
      .join();
  };
  return essence(a) === essence(b);
}

export interface SolveOrder {
  trait: Trait;
  inputs: TakeInputs;
  /** Left out, the graphs that ran at the time. */
  graph?: Graph;
  /** The take being solved again. What was recorded beside it is what a changed graph reads. */
  source?: Take;
  end: number;
}

export async function solveTake(
  session: TakeSource,
  nodeTypes: NodeTypes,
  { source, ...order }: SolveOrder,
  job: JobContext,
): Promise<Solution & { recording: number }> {
  const { project, store } = session;
  // It costs something for every trait, and most graphs never look at it.
  let made: Stage | undefined;
  const stage = (): Stage => {
    if (made) return made;
    const playing = source && withTake(project, source);
    return (made = takeStage(playing?.project ?? project, store, playing?.choice));
  };
  const traitReader = (trait: Trait): ((time: number) => Float64Array) => {
    const channels = new TraitChannels(project.items[trait.item], trait.channel);
    const value = new Float64Array(channels.channels.length);
    return (time) => channels.read(value, stage().values(trait.item, time));
  };
  const recording = newRecordingId();
  const steps = new Solver({
    ...order,
    project,
    nodeTypes,
    stage,
    traitReader,
    recording,
    speed: source?.speed ?? 1,
  }).solve();
  return { ...(await withProgress(steps, job)), recording };
}

/** Graphs may hold plug-ins' nodes, so they are run on the engine's thread, in slices. The steps yield how far they are. */
export function withProgress<Result>(steps: Generator<number, Result>, job: JobContext): Promise<Result> {
  function* reporting(): Generator<void, Result> {
    for (let reported = 0; ; yield) {
      const step = steps.next();
      if (step.done) return step.value;
      if (step.value >= reported + 0.01) job.progress((reported = step.value));
    }
  }
  return inSlices(reporting(), job.signal);
}
