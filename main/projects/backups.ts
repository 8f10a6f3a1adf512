import { join } from 'node:path';
import { UserError } from '../../core/base/errors.ts';
import type { Dispose } from '../../core/base/signal.ts';
import type { BackupInfo } from '../../core/commands/backups.ts';
import type { Clock } from '../../core/time/clock.ts';
import { causeOf } from '../base/files.ts';
import { preferences } from '../config/preferences.ts';
import type { Settings } from '../config/settings.ts';
import { addBackup, listBackups } from '../store/backupFolder.ts';
import { UnreadableProject } from '../store/projectFile.ts';
import type { Session } from '../studio/session.ts';

export const backupsSection = preferences({
  name: 'backups',
  label: 'Backups',
  help: 'A project is backed up on opening, and then whenever it has changed, but never during a take.',
  fields: [
    {
      name: 'Keep',
      label: 'Backups of each project',
      default: 10,
      min: 0,
      max: 1000,
      whole: true,
      help: '0 turns backups off and leaves those that exist.',
    },
    { name: 'Interval', label: 'Time between backups', default: 10, min: 1, max: 1440, unit: 'min' },
    { name: 'Room', label: 'Room for each project', default: 2000, min: 1, max: 1_000_000, unit: 'MB' },
  ],
});

const CHECK_SECONDS = 5;

export interface BackupParts {
  clock: Clock;
  settings: Settings;
  warn(text: string): void;
}

/** Decides when the open project is backed up. */
export class Backups {
  readonly #parts: BackupParts;
  readonly #root: string;
  #subscriptions: Dispose[] = [];
  #running: { done: Promise<unknown>; abort: AbortController } | undefined;
  #warning = '';

  constructor(parts: BackupParts) {
    this.#parts = parts;
    this.#root = join(parts.settings.folder, 'backups');
  }

  /** Waits for a backup that is under way. */
  async list(project?: string): Promise<BackupInfo[]> {
    await this.#running?.done;
    return listBackups(this.#root, project);
  }

  /** Adds to the error of a project that cannot be read that it has a backup, if it has. */
  async mention(project: string, error: unknown): Promise<unknown> {
    if (!(error instanceof UnreadableProject)) return error;
    const newest = (await listBackups(this.#root, project)).at(0);
    if (!newest) return error;
    const date = new Date(newest.date).toLocaleString('sv', { dateStyle: 'short', timeStyle: 'short' });
    return new UserError(`${error.message} There is a backup from ${date}: choose File > Restore a Backup.`);
  }

  /** A failure is a warning, given once. */
  async make(project: string, signal?: AbortSignal): Promise<void> {
    const { clock, settings, warn } = this.#parts;
    const { Keep, Room } = settings.get(backupsSection);
    if (Keep === 0) return;
    try {
      await addBackup(this.#root, project, clock.date(), { count: Keep, bytes: Room * 2 ** 20 }, signal);
      this.#warning = '';
    } catch (error) {
      const warning = `${project} was not backed up: ${causeOf(error)}.`;
      if (!signal?.aborted && warning !== this.#warning) warn((this.#warning = warning));
    }
  }

  /** Backs a project up now, and from then on. A take that begins cancels a backup, which is made after it. */
  follow(session: Session): void {
    const { clock, settings } = this.#parts;
    const { store, studio } = session;
    let last: { time: number; project: object } | undefined;
    const check = (): void => {
      if (this.#running || studio.recording.active || store.alarm) return;
      const now = { time: clock.now(), project: session.project };
      const interval = 60 * settings.get(backupsSection).Interval;
      if (last && (last.project === now.project || now.time - last.time < interval)) return;
      const abort = new AbortController();
      const done = store
        .saved()
        .then(() => this.make(store.path, abort.signal))
        .then(
          () => abort.signal.aborted || (last = now),
          () => {},
        )
        .finally(() => (this.#running = undefined));
      this.#running = { done, abort };
    };
    this.#unfollow();
    this.#subscriptions = [
      clock.every(CHECK_SECONDS, check),
      studio.changed.on(() => studio.recording.active && this.#running?.abort.abort()),
    ];
    check();
  }

  /** Waits for a backup that was cancelled to stop. */
  async cancelled(): Promise<void> {
    if (this.#running?.abort.signal.aborted) await this.#running.done;
  }

  async close(): Promise<void> {
    this.#unfollow();
    await this.#running?.done;
  }

  #unfollow(): void {
    for (const dispose of this.#subscriptions.splice(0)) dispose();
    this.#running?.abort.abort();
  }
}
