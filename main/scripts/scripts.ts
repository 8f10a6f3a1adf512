import { randomUUID } from 'node:crypto';
import { basename } from 'node:path';
import { UserError } from '../../core/base/errors.ts';
import { abortable } from './abortable.ts';
import { answerCalls, type Caller } from './calls.ts';
import { forEachLine } from './commandFile.ts';
import type { ScriptHost } from './host.ts';
import { scriptsSection } from './settings.ts';
import { readSource, type Source } from './source.ts';
import { ScriptThread } from './thread.ts';

export const MAX_THREADS = 8;
const MAX_IDLE_THREADS = 2;
const MAX_RUNS = 200;
const MAX_DEPTH = 8;

export interface RunOptions {
  value?: unknown;
  args?: string[];
  /** The gesture of the command that asks, by which a script that was started by another is known. */
  within?: string;
  /** Set when the user has started it from a terminal: it may use every command, and prints there too. */
  terminal?(text: string): void;
  signal?: AbortSignal;
}

interface Run extends Caller {
  /** The file's path or the code. */
  identity: string;
  depth: number;
  /** A command file in a terminal acts as if typed: each line prints its result and is a step of Undo. */
  typed: boolean;
  signal: AbortSignal;
  ended: Promise<void>;
}

/** Runs scripts and command files as jobs. Runs of one script keep their order; different ones run side by side. */
export class Scripts {
  readonly #workspace: ScriptHost;
  readonly #runs: Run[] = [];
  readonly #idle: ScriptThread[] = [];
  #busy = 0;
  #closed = false;

  constructor(workspace: ScriptHost) {
    this.#workspace = workspace;
  }

  /** Starts a thread ahead of need, so that the first script does not wait for one. */
  warm(): void {
    if (this.#idle.length === 0 && !this.#closed) this.#idle.push(new ScriptThread());
  }

  run(source: Source, options: RunOptions = {}): Promise<unknown> {
    return this.#start(source.name, source.code, async () => source, options);
  }

  runFile(path: string, options: RunOptions = {}): Promise<unknown> {
    return this.#start(basename(path), path, () => readSource(path, this.#workspace.settings.folder), options);
  }

  /** Call it once the jobs have ended. */
  async close(): Promise<void> {
    this.#closed = true;
    await Promise.all(this.#idle.splice(0).map((thread) => thread.close()));
  }

  #start(label: string, identity: string, read: () => Promise<Source>, options: RunOptions): Promise<unknown> {
    return this.#workspace.jobs.run(`Running ${label}`, async (job) => {
      if (this.#closed) throw new UserError('The studio is closed.');
      if (this.#runs.length >= MAX_RUNS) throw new UserError(`${MAX_RUNS} scripts are running or waiting already.`);
      const parent = this.#runs.findLast(({ gesture }) => options.within?.endsWith(gesture));
      if (parent?.depth === MAX_DEPTH) throw new UserError(`Scripts start each other at most ${MAX_DEPTH} deep.`);
      const before = parent ? [] : this.#runs.filter((other) => other.identity === identity);
      const { promise: ended, resolve: end } = Promise.withResolvers<void>();
      // What a cancelled script starts is its clean-up.
      const outer = parent?.signal.aborted ? undefined : (parent ?? options).signal;
      const run: Run = {
        gesture: parent && !parent.typed ? parent.gesture : randomUUID(),
        typed: false,
        trusted: parent?.trusted ?? options.terminal !== undefined,
        print: parent?.print ?? options.terminal,
        depth: (parent?.depth ?? 0) + 1,
        signal: AbortSignal.any(outer ? [outer, job.signal] : [job.signal]),
        identity,
        ended,
      };
      this.#runs.push(run);
      try {
        await abortable(Promise.all(before.map((other) => other.ended)), run.signal);
        const source = await read();
        if (source.language === 'javascript') return await this.#runCode(source, run, options);
        run.typed = options.terminal !== undefined;
        return await this.#runLines(source, run);
      } finally {
        this.#runs.splice(this.#runs.indexOf(run), 1);
        end();
      }
    });
  }

  async #runLines(source: Source, { gesture, signal, typed, print }: Run): Promise<unknown> {
    const { runner } = this.#workspace;
    let result: unknown = null;
    await forEachLine(source, (line) => {
      signal.throwIfAborted();
      runner.commands.check(line);
    });
    await forEachLine(source, async (line, number) => {
      signal.throwIfAborted();
      const call = runner.commands.check(line);
      if (!call) return;
      result = await abortable(runner.run(call.name, call.args, typed ? `${number} ${gesture}` : gesture), signal);
      if (typed && result !== null) print?.(JSON.stringify(result));
    });
    return result;
  }

  async #runCode(source: Source, run: Run, { value, args = [] }: RunOptions): Promise<unknown> {
    const { settings, clock } = this.#workspace;
    const { Libraries, TimeLimit, MemoryLimit, StackLimit } = settings.get(scriptsSection);
    const libraries = await Promise.all(Libraries.map((name) => readSource(name, settings.folder)));
    if (this.#busy >= MAX_THREADS) throw new UserError(`${MAX_THREADS} scripts are running already. Cancel one first.`);
    let thread = this.#idle.pop();
    if (!thread?.alive) thread = new ScriptThread();
    this.#busy++;
    try {
      return await thread.run(
        {
          sources: [...libraries, source],
          value: value ?? (args[0]?.trim() && Number.isFinite(Number(args[0])) ? Number(args[0]) : args[0]),
          args,
          memoryMegabytes: MemoryLimit,
          stackKilobytes: StackLimit,
        },
        { clock, signal: run.signal, seconds: TimeLimit, answer: answerCalls(this.#workspace, run) },
      );
    } finally {
      this.#busy--;
      if (thread.alive && !this.#closed && this.#idle.length < MAX_IDLE_THREADS) this.#idle.push(thread);
      else await thread.close();
    }
  }
}
