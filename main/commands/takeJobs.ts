/** Edits and bakes of a short take happen at once. Those of a long one are jobs, so that the studio runs on. */
import { UserError } from '../../core/base/errors.ts';
import type { Project, Take } from '../../core/project/project.ts';
import type { ChunkSource } from '../../core/take/chunkSource.ts';
import { framesPerSecond } from '../../core/time/frameRate.ts';
import { runInWorker, type JobContext } from '../base/jobs.ts';
import { workerScript } from '../base/paths.ts';
import { packedPages } from '../store/chunkPages.ts';
import type { Session } from '../studio/session.ts';
import { doTakeWork, type TakeOrders, type TakeResults, type TakeWork } from '../studio/takeWork.ts';
import type { CommandContext } from './context.ts';
import type { TakeWorkRequest } from './takeWork.worker.ts';

const LONG_SAMPLES = 15_000;
const LONG_SECONDS = 120;
const LONG_BAKE_FRAMES = 300;

/** The last command that is waiting or under way. It never rejects. */
const lastInLine = new WeakMap<Session, Promise<unknown>>();

/** Makes a handler wait for the take jobs before it, so that edits apply in the order given, each to the last result. */
export function inTurn<Args extends unknown[], Result>(
  handler: (context: CommandContext, ...args: Args) => Result | Promise<Result>,
): typeof handler {
  return (context, ...args) => {
    const { session } = context;
    const run = (): Result | Promise<Result> => {
      if (context.session !== session) throw new UserError('Another project was opened first.');
      return handler(context, ...args);
    };
    const result = lastInLine.get(session)?.then(run) ?? run();
    if (!(result instanceof Promise)) return result;
    const leave = (): unknown => lastInLine.get(session) === done && lastInLine.delete(session);
    const done: Promise<unknown> = result.then(leave, leave);
    lastInLine.set(session, done);
    return result;
  };
}

function isShort({ kind, project, take: { samples, start, end } }: TakeWork): boolean {
  if (kind === 'bake' && (end - start) * framesPerSecond(project.scene.frameRate) > LONG_BAKE_FRAMES) return false;
  return samples <= LONG_SAMPLES && end - start <= LONG_SECONDS;
}

/** As part of a job. A long take is worked on in another thread. */
export async function runTakeWork<Kind extends keyof TakeOrders>(
  work: TakeWork<Kind>,
  source: ChunkSource,
  job: JobContext,
): Promise<TakeResults[Kind]> {
  const { project, take } = work;
  if (isShort(work)) return doTakeWork(work, source);
  const { item } = project.traits[take.trait];
  const request: TakeWorkRequest = {
    work: { ...work, project: { ...project, takes: {}, passes: {}, items: { [item]: project.items[item] } } },
    chunks: await packedPages(source, take.recording, job.signal),
  };
  return runInWorker<TakeResults[Kind]>(workerScript('takeWork', import.meta.dirname), request, job);
}

/** `finish` gets the result, and the take as it then is. It is not called if the take's samples have been replaced. */
export function workOnTake<Kind extends keyof TakeOrders, Result>(
  context: CommandContext,
  label: string,
  { kind, order, take, project = context.project }: Omit<TakeWork<Kind>, 'project'> & { project?: Project },
  finish: (result: TakeResults[Kind], take: Take) => Result,
): Result | Promise<Result> {
  const { session, workspace } = context;
  const work = { kind, order, take, project };
  if (isShort(work)) return finish(doTakeWork(work, session.store), take);
  const working = workspace.jobs.run(`${label} take ${take.number}`, (job) => runTakeWork(work, session.store, job));
  return working.then((result) => {
    const now = context.session === session ? session.project.takes[take.id] : undefined;
    if (now?.recording !== take.recording) throw new UserError(`Take ${take.number} changed meanwhile. Try again.`);
    if (session.studio.recording.active) throw new UserError('Recording began meanwhile. Try again after it.');
    return finish(result, now);
  });
}
