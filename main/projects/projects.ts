import { resolve } from 'node:path';
import type { Logger } from 'pino';
import { messageOf, UserError } from '../../core/base/errors.ts';
import { Signal } from '../../core/base/signal.ts';
import type { Change } from '../../core/project/changes.ts';
import type { Project, Take } from '../../core/project/project.ts';
import { isSameFile } from '../base/files.ts';
import type { Notices } from '../base/notices.ts';
import { projectsSection } from '../config/sections.ts';
import type { Settings } from '../config/settings.ts';
import { describeLacking, rescue, takeRescueNote } from '../store/rescue.ts';
import { warnOfDeadDevices } from '../studio/deadDevices.ts';
import { Session, type SessionParts } from '../studio/session.ts';
import { Backups } from './backups.ts';

const MAX_RECENT_PROJECTS = 12;

export interface ProjectsParts {
  studio: Omit<SessionParts, 'beforeUpgrade'>;
  settings: Settings;
  notices: Notices;
  log: Logger;
  /** Whether the projects that it opens are remembered for the next start, and have rolling backups. */
  remember: boolean;
}

/** Holds the one open project, and changes it for another. */
export class Projects {
  readonly backups: Backups;
  /** These follow whichever project is open. */
  readonly opened = new Signal();
  readonly changed = new Signal<Change[]>();
  readonly statusChanged = new Signal();
  readonly moved = new Signal();
  readonly #parts: ProjectsParts;
  #session: Session | undefined;
  #switching = false;

  constructor(parts: ProjectsParts) {
    const { studio, settings, notices } = parts;
    this.#parts = parts;
    this.backups = new Backups({ clock: studio.clock, settings, warn: (text) => notices.notify('warning', text) });
  }

  get session(): Session {
    if (!this.#session) throw new UserError('The studio is closed.');
    return this.#session;
  }

  /** Waits for the work that finishes takes, which must not be cancelled with the other jobs. */
  async settled(): Promise<void> {
    await this.#session?.settled();
  }

  /** Throws if closing the open project now would lose something. */
  refuseToLeave(): void {
    this.#session?.studio.refuseWhileRecording('open another project');
    if (this.#session?.store.alarm) throw new UserError(this.#session.store.alarm);
  }

  /** The open project stays open unless the other one opens. */
  async load(path: string): Promise<void> {
    if (this.#session && isSameFile(path, this.#session.store.path)) return;
    this.refuseToLeave();
    await this.#switchTo(path, () => this.refuseToLeave());
  }

  /** A take under way goes on in the new file. */
  async saveAs(path: string): Promise<void> {
    const { store, project } = this.session;
    this.#warnOfLacking(project, await store.moveTo(resolve(path), project));
  }

  async saveCopy(path: string): Promise<void> {
    const { store, project } = this.session;
    this.#warnOfLacking(project, await store.copyTo(resolve(path), project));
  }

  /** Throws, once all is closed, if work could only be saved elsewhere. */
  async close(): Promise<void> {
    const session = this.#session;
    await this.backups.close();
    let unsaved: string | undefined;
    await session?.close(async () => {
      unsaved = await rescue(
        session.store,
        session.project,
        this.#parts.settings.folder,
        this.#parts.studio.clock.date(),
      );
      this.#parts.log.error(unsaved);
    });
    if (unsaved && !session?.store.alarm) {
      // A disk that hung has answered after all.
      unsaved = undefined;
      await takeRescueNote(this.#parts.settings.folder);
    }
    this.#session = undefined;
    if (unsaved) throw new UserError(unsaved);
  }

  #warnOfLacking(project: Project, takes: Take[]): void {
    if (takes.length > 0) this.#parts.notices.notify('error', describeLacking(project, takes));
  }

  async #switchTo(path: string, lastCheck: () => void): Promise<void> {
    if (this.#switching) throw new UserError('Another project is being opened.');
    this.#switching = true;
    let leaving: Session | undefined;
    try {
      const next = await Session.open(path, {
        ...this.#parts.studio,
        beforeUpgrade: (file) => this.backups.make(file),
      }).catch(async (error: unknown) => {
        throw await this.backups.mention(path, error);
      });
      const note = this.#parts.remember && (await takeRescueNote(this.#parts.settings.folder));
      if (note) this.#parts.notices.notify('error', note);
      leaving = next;
      lastCheck();
      leaving = this.#session;
      this.#adopt(next);
    } finally {
      // A file that a backup is still reading could not have its log folded in.
      await this.backups.cancelled();
      await leaving?.close();
      this.#switching = false;
    }
  }

  #adopt(session: Session): void {
    const whileOpen =
      <T>(signal: Signal<T>) =>
      (value: T): void => {
        if (this.#session === session) signal.emit(value);
      };
    this.#session = session;
    session.document.changed.on(whileOpen(this.changed));
    session.studio.changed.on(whileOpen(this.statusChanged));
    warnOfDeadDevices(session, (text) => this.#parts.notices.notify('warning', text));
    session.selected.on(whileOpen(this.statusChanged));
    session.studio.moved.on(whileOpen(this.moved));
    session.studio.passes.told.on((text) => this.#parts.notices.notify('warning', text));
    session.store.alarmChanged.on(whileOpen(this.statusChanged));
    const stopWarning = session.store.damageFound.on((detail) => {
      stopWarning();
      this.#parts.notices.notify(
        'error',
        `${session.store.path} is damaged: ${detail}. Playback passes over that part.`,
      );
    });
    const settleIn = (): void => {
      if (this.#session !== session) return;
      this.statusChanged.emit();
      if (!this.#parts.remember) return;
      this.#noteRecent(session.store.path);
      this.backups.follow(session);
    };
    session.store.moved.on(settleIn);
    this.opened.emit();
    settleIn();
  }

  #noteRecent(path: string): void {
    this.#parts.settings
      .update(projectsSection, (projects) => {
        projects.recent = [path, ...projects.recent.filter((other) => other !== path)].slice(0, MAX_RECENT_PROJECTS);
      })
      .catch((error: unknown) => this.#parts.notices.notify('warning', messageOf(error)));
  }
}
