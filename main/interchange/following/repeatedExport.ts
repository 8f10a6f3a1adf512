import { basename } from 'node:path';
import { messageOf } from '../../../core/base/errors.ts';
import type { Dispose } from '../../../core/base/signal.ts';
import type { ExportResult } from '../../../core/commands/export.ts';
import { batchWarnings } from '../../../core/export/differences.ts';
import type { ExportOptions } from '../../../core/export/options.ts';
import type { Project } from '../../../core/project/project.ts';
import { chosenTake } from '../../../core/project/traits.ts';
import { Poller, type FollowingParts } from './poller.ts';

function choiceOf(project: Project): string {
  const takes = Object.values(project.traits).flatMap((trait) =>
    trait.active ? (chosenTake(project, trait)?.recording ?? []) : [],
  );
  return [project.passState.chosen, ...takes].join();
}

/** Writes an export again whenever other takes are chosen. It is not stored, so opening a project never writes a file. */
export class RepeatedExport {
  readonly #parts: FollowingParts;
  readonly #poller: Poller;
  #order: { path: string; options: ExportOptions; written: string } | undefined;
  #stopListening: Dispose | undefined;

  constructor(parts: FollowingParts) {
    this.#parts = parts;
    this.#poller = new Poller(parts, () => this.#look());
  }

  get path(): string | null {
    return this.#order?.path ?? null;
  }

  /** `project` is what the file was just written from. */
  start(path: string, options: ExportOptions, project: Project): void {
    this.#order = { path, options, written: choiceOf(project) };
    this.#stopListening ??= this.#parts.projects.opened.on(() => this.stop());
    this.#poller.run(true);
  }

  stop(): void {
    this.#stopListening?.();
    this.#order = this.#stopListening = undefined;
    this.#poller.run(false);
  }

  /** Resolves when the look under way has ended. */
  settled(): Promise<void> {
    return this.#poller.settled();
  }

  async #look(): Promise<void> {
    const { projects, runner, notices } = this.#parts;
    const { session } = projects;
    const order = this.#order;
    if (!order || session.studio.cued || session.settled() || choiceOf(session.project) === order.written) return;
    order.written = choiceOf(session.project);
    try {
      const { path, files } = (await runner.run('ExportWith', [order.path, order.options])) as ExportResult;
      const warnings = batchWarnings(files);
      notices.notify(
        warnings.length > 0 ? 'warning' : 'info',
        [`${basename(path)} was exported again.`, ...warnings].join(' '),
      );
    } catch (error) {
      if (this.#order === order)
        notices.notify('warning', `${basename(order.path)} was not exported again. ${messageOf(error)}`);
    }
  }
}
