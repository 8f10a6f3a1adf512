import type { Logger } from 'pino';
import { messageOf } from '../../core/base/errors.ts';
import type { Registry } from '../../core/base/registry.ts';
import type { Dispose } from '../../core/base/signal.ts';
import type { Board, BoardInfo, ControlInfo } from '../../core/booth/board.ts';
import { conflictsOf, problemOf } from '../../core/booth/conflicts.ts';
import { disarmBoard } from '../../core/booth/consent.ts';
import { Switchboard, type Line } from '../../core/booth/switchboard.ts';
import type { Trigger } from '../../core/booth/trigger.ts';
import type { Clock } from '../../core/time/clock.ts';
import type { CommandRunner } from '../base/commandRunner.ts';
import type { Notices } from '../base/notices.ts';
import type { Revisions } from '../base/revisions.ts';
import type { ListedSection } from '../config/preferences.ts';
import type { Settings } from '../config/settings.ts';
import type { DeviceHub } from '../devices/hub/hub.ts';
import { devicesSection } from '../devices/hub/settings.ts';
import type { Projects } from '../projects/projects.ts';
import { ActionQueue, MAX_WAITING } from './actionQueue.ts';
import { runAction } from './actions.ts';
import { giveCue } from './feedback.ts';
import { boothSection } from './settings.ts';

const ANNOUNCE_EVERY = 0.1;
/** Value changes are one step of Undo until all have rested for this many seconds. */
const GESTURE_GAP = 0.5;

export interface BoothHost {
  readonly clock: Clock;
  readonly settings: Settings;
  readonly settingsSections: Registry<ListedSection>;
  readonly hub: DeviceHub;
  readonly runner: CommandRunner;
  readonly log: Logger;
  readonly projects: Projects;
  readonly notices: Notices;
  readonly revisions: Revisions;
}

interface Row {
  line: Line;
  fired: number;
  error: string | null;
  gesture: number;
}

/** Runs the user's control boards. */
export class Booth {
  readonly #host: BoothHost;
  readonly #switchboard: Switchboard;
  readonly #queue: ActionQueue;
  readonly #subscriptions: Dispose[];
  #rows = new Map<Trigger, Row>();
  #gestures = 0;
  #lastChange = { time: -Infinity, gesture: 0 };
  #recording = false;
  #closed = false;
  #unannounced = false;
  #stopThrottle: Dispose | undefined;

  constructor(host: BoothHost) {
    this.#host = host;
    this.#queue = new ActionQueue(host.clock);
    this.#switchboard = new Switchboard({
      after: (seconds, callback) => this.#afterSamples(seconds, callback),
      fired: (trigger, continues) => this.#fired(trigger, continues),
      gateMoved: () => this.#announce(),
    });
    this.#subscriptions = [
      host.hub.sampled.on((sample) => {
        this.#switchboard.deliver(sample);
        if (!sample.performed) this.#announce();
      }),
      host.settings.changed.on((section) => {
        if (section === devicesSection.name) this.#announce();
        if (section !== boothSection.name) return;
        this.#load();
        host.revisions.revise('booth');
      }),
      host.projects.opened.on(() => this.#announce()),
      host.projects.changed.on((changes) => changes.some(({ part }) => part === 'traits') && this.#announce()),
      // Later, so that the moment between two passes of a loop is no stop.
      host.projects.statusChanged.on(() => queueMicrotask(() => this.#followRecording())),
      host.settingsSections.add({
        ...boothSection,
        label: 'Control boards',
        disarm({ boards }: { boards: Board[] }) {
          const commands = host.runner.commands.describe();
          const waiting = boards.filter((board) => disarmBoard(board, commands) > 0);
          return waiting.length > 0 ? 'Some controls stay off until you confirm them in the Control Booth.' : undefined;
        },
      }),
    ];
    this.#load();
  }

  boards(): BoardInfo[] {
    const rows = [...this.#rows.values()];
    return this.#boards.map((board) => ({
      ...board,
      controls: rows.filter(({ line }) => line.board.name === board.name).map((row) => this.#describe(row)),
    }));
  }

  close(): void {
    this.#closed = true;
    for (const dispose of this.#subscriptions) dispose();
    for (const trigger of this.#rows.keys()) trigger.cancel();
    this.#queue.close();
    this.#stopThrottle?.();
  }

  get #boards(): Board[] {
    return this.#host.settings.get(boothSection).boards;
  }

  #describe({ line, fired, error }: Row): ControlInfo {
    const { board, trigger, depth } = line;
    const device = this.#host.hub.find(line.device);
    return {
      ...trigger.control,
      depth,
      fired,
      error,
      open: board.enabled && trigger.isParent && trigger.open,
      problem: problemOf(line, device && { enabled: device.enabled, tracks: device.declaration.tracks }),
      conflicts: conflictsOf(line, this.#host.hub.namesOf(line.device), this.#host.projects.session.project),
    };
  }

  #load(): void {
    this.#switchboard.load(this.#boards, (device) => this.#host.hub.latest(device));
    const rowFor = (line: Line): Row =>
      Object.assign(this.#rows.get(line.trigger) ?? { fired: 0, error: null, gesture: 0 }, { line });
    this.#rows = new Map(this.#switchboard.lines.map((line) => [line.trigger, rowFor(line)]));
    this.#queue.keep(new Set(this.#rows.values()));
  }

  /** After a stall, a release that is still waiting must count before the time does. */
  #afterSamples(seconds: number, callback: () => void): Dispose {
    let wanted = true;
    const stop = this.#host.clock.after(seconds, () => {
      this.#host.hub.drain();
      if (wanted) callback();
    });
    return () => {
      wanted = false;
      stop();
    };
  }

  #fired(trigger: Trigger, continues: boolean): void {
    const row = this.#rows.get(trigger);
    if (!row) return;
    const { control, value } = trigger;
    const [x, y, z] = trigger.vector;
    const variables = { value, x, y, z, device: row.line.device };
    const follows = control.condition === 'change';
    if (follows) row.gesture = this.#changeGesture();
    else if (!continues) row.gesture = ++this.#gestures;
    const gesture = `booth ${row.gesture}`;
    const run = (): Promise<void> =>
      runAction(this.#host.runner, control, variables, gesture).then(
        () => this.#report(row, null),
        (error: unknown) => this.#report(row, messageOf(error)),
      );
    row.fired++;
    this.#announce();
    if (!this.#queue.add({ owner: row, run }, follows || continues)) {
      this.#report(row, `A press was passed over, because ${MAX_WAITING} are still waiting to run.`);
    }
  }

  /** Shared, since two faders that move together would otherwise split each other's steps. */
  #changeGesture(): number {
    const time = this.#host.clock.now();
    const gesture = time - this.#lastChange.time > GESTURE_GAP ? ++this.#gestures : this.#lastChange.gesture;
    this.#lastChange = { time, gesture };
    return gesture;
  }

  #report(row: Row, error: string | null): void {
    if (row.error === error || this.#closed) return;
    const { name, track } = row.line.trigger.control;
    if (error !== null && row.error === null)
      this.#host.notices.notify('warning', `Control "${name || track}": ${error}`);
    row.error = error;
    this.#announce();
  }

  #followRecording(): void {
    if (this.#closed || this.#host.projects.session.studio.recording.active === this.#recording) return;
    this.#recording = !this.#recording;
    for (const { enabled, device: name, feedback } of this.#boards) {
      const device = this.#host.hub.find(name);
      if (!enabled || !device?.enabled) continue;
      giveCue(device, this.#recording ? feedback.start : feedback.stop, (error) =>
        this.#host.log.warn(`No feedback on ${name}: ${messageOf(error)}`),
      );
    }
  }

  /** At once, and then at most once an interval. */
  #announce(): void {
    if (this.#rows.size === 0) return;
    this.#unannounced = this.#stopThrottle !== undefined;
    if (this.#unannounced) return;
    this.#stopThrottle = this.#host.clock.after(ANNOUNCE_EVERY, () => {
      this.#stopThrottle = undefined;
      if (this.#unannounced) this.#announce();
    });
    this.#host.revisions.revise('booth');
  }
}
