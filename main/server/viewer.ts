import type { Dispose } from '../../core/base/signal.ts';
import type { DeviceSample } from '../../core/devices/sample.ts';
import { changesBetween } from '../../core/project/changes.ts';
import type { Project } from '../../core/project/project.ts';
import type { Notifications, Watch } from '../../core/protocol/messages.ts';
import { isHeavy } from '../base/pieces.ts';
import type { Workspace } from '../commands/workspace.ts';
import { deadDevicesOf } from '../studio/deadDevices.ts';
import { statusOf } from '../studio/status.ts';
import { FramePacker, liveFrame } from './liveFrame.ts';
import type { Message, Outbox } from './outbox.ts';

const DEVICE_POLL_SECONDS = 0.25;
/** A window that has this much unread is sent nothing more until it has caught up. */
const BACKLOG_BYTES = 256 * 1024;
const BACKLOG_RETRY_SECONDS = 0.05;
/** How many frame intervals after one sample the next is still waited for. */
const SAMPLE_PATIENCE = 1.25;
const SHORTEST_WAIT_SECONDS = 0.001;
/** The most of the engine's time that one window's frames may take. A stage too heavy for that gets fewer of them. */
const FRAME_SHARE = 0.25;

type Topic = Exclude<keyof Notifications, 'project' | 'changes' | 'notice' | 'rumble'>;

const isRunning = ({ running }: { running: boolean }): boolean => running;

/**
 * Keeps one window up to date. It holds no queue, only which topics are out of date, and sends their newest state
 * when the window can take it. So a slow or frozen window costs the engine nothing.
 */
export class Viewer {
  readonly #outbox: Outbox;
  readonly #workspace: Workspace;
  readonly #subscriptions: Dispose[];
  /** Sent in this order and after the project, so that a frame never names an item that the window has not heard of. */
  readonly #topics: { [Name in Topic]: () => Notifications[Name] };
  readonly #stale = new Set<Topic>();
  readonly #lastSent = new Map<Topic, string>();
  readonly #packer = new FramePacker();
  /** The project as the window has it, once all that was sent has arrived. */
  #known: Project | undefined;
  /** A large message about the project that is still being written. */
  #sending: Promise<void> | undefined;
  #watch: Watch;
  /** As last sent. A device dies without any event, so this is polled. */
  #deadDevices = '[]';
  #nextFrameAt = 0;
  /** How long the last few frames took to make. The least counts, since the others may include a wait for a core. */
  readonly #frameSeconds = [0, 0, 0];
  /** When a device last fed a running graph, and whether it has since the last flush. */
  #sampledAt = -Infinity;
  #justSampled = false;
  #flushQueued = false;
  #cancelTimer: Dispose | undefined;

  constructor(outbox: Outbox, workspace: Workspace, watch: Watch) {
    const { hub, jobs, clock } = workspace;
    this.#outbox = outbox;
    this.#workspace = workspace;
    this.#watch = watch;
    this.#topics = {
      status: () => {
        const status = statusOf(workspace.session);
        this.#deadDevices = JSON.stringify(status.deadDevices);
        return status;
      },
      devices: () => ({ managers: hub.managers(), devices: hub.devices() }),
      jobs: () => jobs.list(),
      revisions: () => workspace.revisions.counts,
      frame: () => liveFrame(workspace, this.#watch),
    };
    const sendNotices = (): void =>
      workspace.notices.unread.splice(0).forEach((notice) => this.#send('notice', notice));
    this.#subscriptions = [
      workspace.projects.opened.on(() => this.refresh()),
      workspace.projects.changed.on(() => {
        if (this.#backlogged) this.#flushLater(BACKLOG_RETRY_SECONDS);
        else this.#sendProject();
      }),
      workspace.projects.statusChanged.on(() => this.#mark('status')),
      workspace.projects.moved.on(() => this.#mark('frame')),
      workspace.notices.noticed.on((notice) => {
        workspace.notices.unread.length = 0;
        if (!this.#backlogged) this.#send('notice', notice);
      }),
      jobs.changed.on(() => this.#mark('jobs')),
      workspace.revisions.revised.on(() => this.#mark('revisions')),
      hub.sampled.on((sample) => this.#sampled(sample)),
      clock.every(DEVICE_POLL_SECONDS, () => this.commandRan()),
    ];
    this.refresh();
    this.#flush();
    sendNotices();
  }

  watch(watch: Watch): void {
    this.#watch = watch;
    this.#mark('frame');
  }

  /** Sends what a command may have changed, so that it reaches the window before the command's answer does. */
  commandRan(): void {
    if (this.#outbox.closed) return;
    this.#stale.add('devices').add('frame');
    if (JSON.stringify(deadDevicesOf(this.#workspace.session)) !== this.#deadDevices) this.#stale.add('status');
    this.#flush();
  }

  /** Resolves when no message about the project is being written any more, or after the second in a row. */
  async projectSent(): Promise<void> {
    await this.#sending;
    await this.#sending;
  }

  refresh(): void {
    this.#known = undefined;
    for (const topic of Object.keys(this.#topics) as Topic[]) this.#mark(topic);
  }

  /** Call once the outbox is closed. */
  close(): void {
    this.#cancelTimer?.();
    for (const dispose of this.#subscriptions) dispose();
  }

  get #backlogged(): boolean {
    return this.#outbox.unsentBytes > BACKLOG_BYTES;
  }

  get #frameInterval(): number {
    const { liveRate } = this.#workspace.session.project.switches;
    return Math.max(1 / liveRate, Math.min(...this.#frameSeconds) / FRAME_SHARE);
  }

  #sampled({ device, key, time }: DeviceSample): void {
    if (this.#watch.devices.includes(device)) this.#mark('frame');
    if (!this.#workspace.session.studio.runners.fedBy(key)?.some(isRunning)) return;
    this.#sampledAt = time;
    this.#justSampled ||= time >= this.#nextFrameAt;
    this.#mark('frame');
  }

  /**
   * While a device streams, a frame leaves with a sample and not with the clock. Otherwise the clock would use up the
   * rate, and each pose would wait for the next turn. The frame goes alone if the sample does not come.
   */
  #frameDueAt(): number {
    if (this.#justSampled) return this.#nextFrameAt;
    return Math.max(this.#nextFrameAt, this.#sampledAt + SAMPLE_PATIENCE * this.#frameInterval);
  }

  #mark(topic: Topic): void {
    this.#stale.add(topic);
    if (this.#flushQueued || (topic === 'frame' && this.#cancelTimer && !this.#justSampled)) return;
    this.#flushQueued = true;
    queueMicrotask(() => {
      this.#flushQueued = false;
      this.#flush();
    });
  }

  #flush(): void {
    if (this.#outbox.closed) return;
    const frameDueAt = this.#frameDueAt();
    this.#justSampled = false;
    if (this.#backlogged) {
      this.#flushLater(BACKLOG_RETRY_SECONDS);
      return;
    }
    this.#sendProject();
    if (this.#sending) return;
    const now = this.#workspace.clock.now();
    for (const topic of Object.keys(this.#topics) as Topic[]) {
      if (!this.#stale.has(topic)) continue;
      if (topic === 'frame' && now < frameDueAt) {
        this.#flushLater(Math.max(frameDueAt - now, SHORTEST_WAIT_SECONDS));
        continue;
      }
      this.#stale.delete(topic);
      const message = this.#newest(topic);
      if (message === undefined) continue;
      this.#outbox.send(message);
      if (topic !== 'frame') continue;
      this.#frameSeconds.shift();
      this.#frameSeconds.push(this.#workspace.clock.now() - now);
      // Keeps the average at the limit, but lets a sample that comes a little early through at once.
      const interval = this.#frameInterval;
      this.#nextFrameAt = Math.max(this.#nextFrameAt, now - interval / 2) + interval;
    }
  }

  /** Undefined if the window has just that already. */
  #newest(topic: Topic): Message | undefined {
    if (topic === 'frame' && this.#watch.packed)
      return this.#packer.pack(this.#workspace, this.#watch, this.#outbox.idle);
    const text = JSON.stringify({ jsonrpc: '2.0', method: topic, params: this.#topics[topic]() });
    if (text === this.#lastSent.get(topic)) return undefined;
    this.#lastSent.set(topic, text);
    return text;
  }

  /** The whole project at first, and from then on how it differs from what the window has. */
  #sendProject(): void {
    const { session, log } = this.#workspace;
    const [known, { project }] = [this.#known, session];
    if (this.#sending || known === project) return;
    this.#known = project;
    const [method, params] = known ? ['changes', changesBetween(known, project)] : ['project', project];
    const message = { jsonrpc: '2.0', method, params };
    if (!isHeavy(message)) {
      this.#outbox.send(JSON.stringify(message));
      return;
    }
    this.#sending = this.#outbox
      .sendLarge(message)
      .then(() => {
        this.#sending = undefined;
        this.#flush();
      })
      .catch((error: unknown) => {
        if (this.#outbox.closed) return;
        log.error({ err: error }, 'A window could not be sent the project');
        this.#outbox.close();
      });
  }

  #flushLater(seconds: number): void {
    this.#cancelTimer ??= this.#workspace.clock.after(seconds, () => {
      this.#cancelTimer = undefined;
      this.#flush();
    });
  }

  #send<Name extends keyof Notifications>(method: Name, params: Notifications[Name]): void {
    this.#outbox.send(JSON.stringify({ jsonrpc: '2.0', method, params }));
  }
}
