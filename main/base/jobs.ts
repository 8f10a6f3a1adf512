import { parentPort, Worker, workerData } from 'node:worker_threads';
import { messageOf, UserError } from '../../core/base/errors.ts';
import { Signal } from '../../core/base/signal.ts';
import type { JobInfo } from '../../core/protocol/messages.ts';
import { packing, portsOf, unpacking, type Parcel } from './parcel.ts';
import { atOnce, inSlices } from './slices.ts';

export interface JobContext {
  signal: AbortSignal;
  /** 0 to 1. */
  progress(done: number): void;
}

/** Long work in progress, which windows show and users can cancel. */
export class Jobs {
  readonly changed = new Signal();
  readonly #running = new Map<number, { info: JobInfo; abort: AbortController; ended: Promise<unknown> }>();
  #lastId = 0;

  list(): JobInfo[] {
    return [...this.#running.values()].map(({ info }) => ({ ...info }));
  }

  async run<T>(label: string, work: (job: JobContext) => Promise<T>): Promise<T> {
    const info: JobInfo = { id: ++this.#lastId, label, progress: 0 };
    const abort = new AbortController();
    const progress = (done: number): void => {
      info.progress = done;
      this.changed.emit();
    };
    const result = work({ signal: abort.signal, progress });
    this.#running.set(info.id, { info, abort, ended: result.catch(() => {}) });
    this.changed.emit();
    try {
      return await result;
    } finally {
      this.#running.delete(info.id);
      this.changed.emit();
    }
  }

  cancel(id: number): void {
    const job = this.#running.get(id);
    if (!job) throw new UserError(`Job ${id} is not running.`);
    job.abort.abort(new UserError(`${job.info.label} was cancelled.`));
  }

  async close(): Promise<void> {
    const jobs = [...this.#running.values()];
    for (const { info } of jobs) this.cancel(info.id);
    await Promise.all(jobs.map(({ ended }) => ended));
  }
}

type WorkerMessage<Result> = { progress: number } | { result: Parcel<Result> } | { error: string; expected: boolean };

/**
 * Runs a script that calls `workerMain`, off the evaluation thread. Cancelling ends the thread. Input and result may be
 * of any size. Change neither: a large input is read over several turns, and the result is frozen.
 */
export async function runInWorker<Result>(script: string, input: unknown, job: JobContext): Promise<Result> {
  job.signal.throwIfAborted();
  const parcel = await inSlices(packing(input), job.signal);
  const worker = new Worker(script, { workerData: parcel, transferList: portsOf(parcel) });
  const { promise, resolve, reject } = Promise.withResolvers<Parcel<Result>>();
  const onAbort = (): void => reject(job.signal.reason);
  job.signal.addEventListener('abort', onAbort);
  if (job.signal.aborted) onAbort();
  worker.on('error', reject);
  worker.on('exit', () => reject(new Error('The work stopped without a result.')));
  worker.on('message', (message: WorkerMessage<Result>) => {
    if ('progress' in message) job.progress(message.progress);
    else if ('result' in message) resolve(message.result);
    else reject(message.expected ? new UserError(message.error) : new Error(message.error));
  });
  try {
    return await inSlices(unpacking(await promise, true), job.signal);
  } finally {
    job.signal.removeEventListener('abort', onAbort);
    await worker.terminate();
    // Ending a thread takes time, in which the job can still be cancelled.
    job.signal.throwIfAborted();
  }
}

/** The body of a script for `runInWorker`. */
export async function workerMain<Input, Result>(
  work: (input: Input, progress: (done: number) => void) => Result | Promise<Result>,
): Promise<void> {
  const post = (message: WorkerMessage<Result>): void => parentPort?.postMessage(message);
  let reported = 0;
  const progress = (done: number): void => {
    if (done - reported >= 0.01) post({ progress: (reported = done) });
  };
  try {
    const result = atOnce(packing(await work(atOnce(unpacking(workerData as Parcel<Input>)), progress)));
    parentPort?.postMessage({ result } satisfies WorkerMessage<Result>, portsOf(result));
  } catch (error) {
    post({ error: messageOf(error), expected: error instanceof UserError });
  }
}
