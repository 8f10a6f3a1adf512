import { MessageChannel, Worker } from 'node:worker_threads';
import { messageOf, UserError } from '../../core/base/errors.ts';
import type { Dispose } from '../../core/base/signal.ts';
import type { Clock } from '../../core/time/clock.ts';
import { workerScript } from '../base/paths.ts';
import { abortable } from './abortable.ts';
import { ANSWERED, STOP, type Outcome, type Report, type Task, type ThreadData } from './messages.ts';

/** How long a stopped script has to give way, and then how long any script has for its clean-up. */
export const GRACE_SECONDS = 5;
/** Room for the largest stack limit: a frame takes much more here than QuickJS counts. */
const THREAD_STACK_MEGABYTES = 128;

export interface Supervision {
  clock: Clock;
  signal: AbortSignal;
  /** For the script's own work, not for what it waits for. */
  seconds: number;
  /** `signal` ends a wait, and `stop` ends the script in a way that it cannot catch. */
  answer(request: string, signal: AbortSignal, stop: (reason: string) => void): Promise<unknown>;
}

/** A worker that runs one script at a time. It is ended only if a script will not stop. */
export class ScriptThread {
  alive = true;
  readonly #flags = new Int32Array(new SharedArrayBuffer(8));
  readonly #channel = new MessageChannel();
  readonly #worker = new Worker(workerScript('script', import.meta.dirname), {
    workerData: { flags: this.#flags, answers: this.#channel.port2 } satisfies ThreadData,
    transferList: [this.#channel.port2],
    resourceLimits: { stackSizeMb: THREAD_STACK_MEGABYTES },
  }).on('error', () => (this.alive = false));

  async run(task: Task, { clock, signal, seconds, answer }: Supervision): Promise<unknown> {
    signal.throwIfAborted();
    const { promise, resolve, reject } = Promise.withResolvers<Outcome>();
    let phase = new AbortController();
    let cleaning = false;
    let reason: string | undefined;
    let left = seconds;
    let pauseBudget: Dispose = () => {};
    let cancelGrace: Dispose = () => {};

    const startGrace = (why: string): void => {
      pauseBudget();
      cancelGrace();
      cancelGrace = clock.after(GRACE_SECONDS, () => {
        this.alive = false;
        resolve({ error: [`${task.sources.at(-1)?.name}:`, reason, why].filter(Boolean).join(' ') });
      });
    };
    const stop = (why: string): void => {
      if (cleaning || reason !== undefined) return;
      reason = why;
      Atomics.store(this.#flags, STOP, 1);
      startGrace('It would not stop, so its clean-up did not run.');
      phase.abort(new UserError(why));
    };
    const resumeBudget = (): void => {
      if (cleaning || phase.signal.aborted) return;
      const since = clock.now();
      const cancel = clock.after(left, () => stop(`It went over the time limit of ${seconds} s.`));
      pauseBudget = () => {
        pauseBudget = () => {};
        cancel();
        left -= clock.now() - since;
      };
    };
    const serve = (request: string): void => {
      const { signal: ended } = phase;
      if (ended.aborted) return this.#reply({ error: messageOf(ended.reason) });
      pauseBudget();
      void abortable(answer(request, ended, stop), ended)
        .then((result) => this.#reply({ result }))
        .catch((error: unknown) => this.#reply({ error: messageOf(error) }))
        .finally(resumeBudget);
    };
    const onReport = (report: Report): void => {
      if ('ended' in report) return resolve(report.ended);
      if ('call' in report) return serve(report.call);
      cleaning = true;
      phase = new AbortController();
      Atomics.store(this.#flags, STOP, 0);
      startGrace(`Its clean-up took more than ${GRACE_SECONDS} s.`);
      this.#reply(reason === undefined ? { result: null } : { error: reason });
    };
    const onCancel = (): void => stop('It was cancelled.');

    signal.addEventListener('abort', onCancel);
    Atomics.store(this.#flags, STOP, 0);
    this.#worker.on('message', onReport).on('error', reject).postMessage(task);
    resumeBudget();
    try {
      const outcome = await promise;
      if ('error' in outcome) throw new UserError(outcome.error);
      return outcome.result;
    } finally {
      phase.abort();
      pauseBudget();
      cancelGrace();
      signal.removeEventListener('abort', onCancel);
      this.#worker.off('message', onReport).off('error', reject);
    }
  }

  async close(): Promise<void> {
    this.alive = false;
    this.#channel.port1.close();
    await this.#worker.terminate();
  }

  #reply(outcome: Outcome): void {
    this.#channel.port1.postMessage(outcome);
    Atomics.store(this.#flags, ANSWERED, 1);
    Atomics.notify(this.#flags, ANSWERED);
  }
}
