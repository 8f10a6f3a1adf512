import { resolve } from 'node:path';
import { pino, type Logger } from 'pino';
import { messageOf, UserError } from '../core/errors.ts';
import { builtInGraphMenus } from '../core/graph/menus.ts';
import { builtInNodeTypes } from '../core/graph/nodes/index.ts';
import type { Change } from '../core/project/changes.ts';
import type { Project, Take } from '../core/project/project.ts';
import type { Notice, StudioStatus } from '../core/protocol.ts';
import { Signal } from '../core/signal.ts';
import type { Clock } from '../core/time/clock.ts';
import { framesPerSecond } from '../core/time/frameRate.ts';
import { Booth } from './booth/booth.ts';
import type { CommandRunner } from './commands/runner.ts';
import { builtInSections } from './config/builtIn.ts';
import { projectsSection } from './config/sections.ts';
import type { Settings } from './config/settings.ts';
import { DeviceHub } from './devices/hub.ts';
import { builtInManagerKinds } from './devices/kinds.ts';
import { Phones } from './devices/phone/phones.ts';
import { windowKind } from './devices/window/manager.ts';
import { Windows } from './devices/window/windows.ts';
import { isSameFile } from './files.ts';
import { ExportFormats } from './interchange/exporters.ts';
import { Jobs } from './jobs.ts';
import { Journal } from './journal.ts';
import { Outputs } from './outputs/outputs.ts';
import { Scripts } from './scripts/scripts.ts';
import { Plugins } from './plugins/plugins.ts';
import { Backups } from './store/backups.ts';
import { describeLacking, rescue, takeRescueNote } from './store/rescue.ts';
import { Session } from './studio/session.ts';
import { timecodeAt } from './timecode.ts';

const MAX_RECENT_PROJECTS = 12;
const MAX_UNREAD_NOTICES = 20;

export interface WorkspaceParts {
  clock: Clock;
  settings: Settings;
  log?: Logger;
  /** Whether the projects that it opens are remembered for the next start, and have rolling backups. */
  remember?: boolean;
  /** The kinds of manager that a new user starts with. */
  usualManagers?: readonly string[];
  /** False for work beside a running studio, whose receivers must not get a second stream. */
  resumeOutputs?: boolean;
}

/** Everything that commands act on: what belongs to the user, and the one open project. */
export class Workspace {
  readonly clock: Clock;
  readonly settings: Settings;
  readonly settingsSections = builtInSections();
  readonly log: Logger;
  readonly nodeTypes = builtInNodeTypes();
  readonly graphMenus = builtInGraphMenus(this.nodeTypes, () => this.hub.devices());
  readonly managerKinds = builtInManagerKinds();
  readonly exportFormats = new ExportFormats();
  readonly plugins: Plugins;
  readonly jobs = new Jobs();
  readonly scripts = new Scripts(this);
  readonly outputs = new Outputs(this);
  readonly runner: CommandRunner;
  readonly journal: Journal;
  /** Counts the changes of each subject that windows fetch by command. */
  readonly revisions: Record<string, number> = {};
  readonly revised = new Signal();
  readonly hub: DeviceHub;
  readonly booth: Booth;
  readonly backups: Backups;
  readonly windows: Windows;
  readonly phones: Phones;
  /** These follow whichever project is open. */
  readonly projectOpened = new Signal();
  readonly projectChanged = new Signal<Change[]>();
  readonly statusChanged = new Signal();
  readonly moved = new Signal();
  readonly noticed = new Signal<Notice>();
  /** Notices that no window has shown yet. The oldest give way. */
  readonly unread: Notice[] = [];
  readonly #remember: boolean;
  #session: Session | undefined;
  #switching = false;

  constructor(
    { clock, settings, log = pino({ enabled: false }), remember = false }: WorkspaceParts,
    runner: CommandRunner,
  ) {
    this.runner = runner;
    this.journal = new Journal(clock);
    this.journal.added.on(() => this.revise('journal'));
    settings.changed.on((section) => {
      this.revise('settings');
      this.revise(`settings.${section}`);
    });
    this.clock = clock;
    this.settings = settings;
    this.log = log;
    this.#remember = remember;
    this.backups = new Backups({ clock, settings, warn: (text) => this.notify('warning', text) });
    this.plugins = new Plugins(settings);
    this.plugins.warned.on((text) => {
      this.notify('warning', text);
      this.revise('plugins');
    });
    this.windows = new Windows(clock);
    this.managerKinds.add(windowKind(this.windows));
    this.phones = new Phones(this);
    this.managerKinds.add(this.phones.kind);
    this.hub = new DeviceHub({
      clock,
      settings,
      kinds: this.managerKinds,
      warn: (text) => this.notify('warning', text),
    });
    this.booth = new Booth(this);
  }

  get session(): Session {
    if (!this.#session) throw new UserError('The studio is closed.');
    return this.#session;
  }

  status(): StudioStatus {
    const { project, studio, store, document, selection } = this.session;
    const { firstFrame, lastFrame, frameRate } = project.scene;
    return {
      frame: studio.frame,
      playing: studio.playing,
      recording: studio.recording.active,
      record: studio.record,
      startsIn: studio.countdown.remaining,
      ...project.switches,
      time: studio.time,
      firstFrame,
      lastFrame,
      framesPerSecond: framesPerSecond(frameRate),
      project: store.path,
      sources: Object.fromEntries(studio.runners.ordered.map((runner) => [runner.trait.id, runner.source])),
      selection,
      undo: document.undoLabel,
      redo: document.redoLabel,
      alarm: store.alarm,
    };
  }

  /** Tells the windows to fetch a subject again. */
  revise(subject: string): void {
    this.revisions[subject] = (this.revisions[subject] ?? 0) + 1;
    this.revised.emit();
  }

  notify(level: Notice['level'], text: string): void {
    this.journal.add(level, text);
    this.log[level === 'warning' ? 'warn' : level](text);
    if (this.unread.push({ level, text }) > MAX_UNREAD_NOTICES) this.unread.shift();
    this.noticed.emit({ level, text });
  }

  select(ids: string[]): void {
    this.session.picked = [...new Set(ids)];
    this.statusChanged.emit();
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

  async close(): Promise<void> {
    this.booth.close();
    this.phones.close();
    await this.jobs.close();
    await this.scripts.close();
    await this.outputs.close();
    const session = this.#session;
    await this.backups.close();
    let unsaved: string | undefined;
    await session?.close(async () => {
      unsaved = await rescue(session.store, session.project, this.settings.folder, this.clock.date());
      this.log.error(unsaved);
    });
    if (unsaved && !session?.store.alarm) {
      // A disk that hung has answered after all.
      unsaved = undefined;
      await takeRescueNote(this.settings.folder);
    }
    this.#session = undefined;
    await this.hub.close();
    this.plugins.close();
    await this.settings.idle();
    if (unsaved) throw new UserError(unsaved);
  }

  #warnOfLacking(project: Project, takes: Take[]): void {
    if (takes.length > 0) this.notify('error', describeLacking(project, takes));
  }

  async #switchTo(path: string, lastCheck: () => void): Promise<void> {
    if (this.#switching) throw new UserError('Another project is being opened.');
    this.#switching = true;
    let leaving: Session | undefined;
    try {
      const next = await Session.open(path, {
        clock: this.clock,
        nodeTypes: this.nodeTypes,
        devices: this.hub,
        timecodeAt: (time, rate) => timecodeAt(this, time, rate),
        beforeUpgrade: (file) => this.backups.make(file),
      }).catch(async (error: unknown) => {
        throw await this.backups.mention(path, error);
      });
      const note = this.#remember && (await takeRescueNote(this.settings.folder));
      if (note) this.notify('error', note);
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
    session.document.changed.on(whileOpen(this.projectChanged));
    session.studio.changed.on(whileOpen(this.statusChanged));
    session.studio.moved.on(whileOpen(this.moved));
    session.store.alarmChanged.on(whileOpen(this.statusChanged));
    const stopWarning = session.store.damageFound.on((detail) => {
      stopWarning();
      this.notify('error', `${session.store.path} is damaged: ${detail}. Playback passes over that part.`);
    });
    const settleIn = (): void => {
      if (this.#session !== session) return;
      this.statusChanged.emit();
      if (!this.#remember) return;
      this.#noteRecent(session.store.path);
      this.backups.follow(session);
    };
    session.store.moved.on(settleIn);
    this.projectOpened.emit();
    settleIn();
  }

  #noteRecent(path: string): void {
    this.settings
      .update(projectsSection, (projects) => {
        projects.recent = [path, ...projects.recent.filter((other) => other !== path)].slice(0, MAX_RECENT_PROJECTS);
      })
      .catch((error: unknown) => this.notify('warning', messageOf(error)));
  }
}
