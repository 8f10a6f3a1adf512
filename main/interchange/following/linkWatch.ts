import { basename } from 'node:path';
import { messageOf } from '../../../core/base/errors.ts';
import type { Dispose } from '../../../core/base/signal.ts';
import type { ImportResult } from '../../../core/commands/import.ts';
import type { Link } from '../../../core/project/project.ts';
import { Poller, type FollowingParts } from './poller.ts';
import { stampOf } from './stamp.ts';

/** A render that has sent nothing for this long has lost its window. */
const RENDER_SILENCE_SECONDS = 60;
const MOST_NOTES_TOLD = 3;

/**
 * Reloads linked files that have changed and then stood still for one look. It asks for their times, where a watcher would
 * wait for events, since network shares and folders that are replaced give none.
 */
export class LinkWatch {
  readonly #parts: FollowingParts;
  readonly #poller: Poller;
  readonly #subscriptions: Dispose[] = [];
  /** By link: the stamp at the last look, and the last that was tried, so that neither Undo nor a bad file starts a loop. */
  readonly #stamps = new Map<string, { seen?: string; tried: string }>();
  #renderedAt = -Infinity;

  constructor(parts: FollowingParts) {
    this.#parts = parts;
    this.#poller = new Poller(parts, () => this.#look());
  }

  start(): void {
    const { projects } = this.#parts;
    const follow = (): void => this.#poller.run(Object.keys(projects.session.project.links).length > 0);
    this.#subscriptions.push(
      projects.opened.on(() => (this.#stamps.clear(), follow())),
      projects.changed.on((changes) => changes.some(({ part }) => part === 'links') && follow()),
    );
    follow();
  }

  /** Call at each step of a render, which a reload would end, and with false after the last. */
  rendering(on: boolean): void {
    this.#renderedAt = on ? this.#parts.clock.now() : -Infinity;
  }

  /** These files have been read as they are now. */
  read(id: string, stamp: string): void {
    this.#stamps.set(id, { tried: stamp });
  }

  /** Resolves when the look under way has ended. */
  settled(): Promise<void> {
    return this.#poller.settled();
  }

  close(): void {
    for (const dispose of this.#subscriptions.splice(0)) dispose();
    this.#poller.run(false);
  }

  get #busy(): boolean {
    const { projects, clock } = this.#parts;
    return projects.session.studio.cued || clock.now() - this.#renderedAt < RENDER_SILENCE_SECONDS;
  }

  async #look(): Promise<void> {
    const { session } = this.#parts.projects;
    for (const link of Object.values(session.project.links)) {
      const now = await stampOf(link.files);
      if (!this.#poller.running || this.#parts.projects.session !== session) return;
      const { seen, tried } = this.#stamps.get(link.id) ?? { tried: link.stamp };
      this.#stamps.set(link.id, { seen: now, tried });
      if (now !== undefined && now === seen && now !== tried && !this.#busy) await this.#reload(link, now);
    }
  }

  async #reload({ id, files: [path] }: Link, stamp: string): Promise<void> {
    const { runner, notices } = this.#parts;
    try {
      const { notes } = (await runner.run('ImportLinked', [path])) as ImportResult;
      const more =
        notes.length > MOST_NOTES_TOLD ? [`The Console has ${notes.length - MOST_NOTES_TOLD} more notes.`] : [];
      for (const note of notes.slice(MOST_NOTES_TOLD)) this.#parts.journal.add('info', note);
      notices.notify(
        'info',
        [`${basename(path)} was reloaded.`, ...notes.slice(0, MOST_NOTES_TOLD), ...more].join(' '),
      );
    } catch (error) {
      // A take that began meanwhile only puts it off.
      if (!this.#poller.running || this.#busy) return;
      this.read(id, stamp);
      notices.notify('warning', `${messageOf(error)} The stage keeps what it had.`);
    }
  }
}
