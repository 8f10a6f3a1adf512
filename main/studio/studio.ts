import { UserError } from '../../core/base/errors.ts';
import { Signal, type Dispose } from '../../core/base/signal.ts';
import type { DeadDevice } from '../../core/devices/dead.ts';
import type { DeviceSample } from '../../core/devices/sample.ts';
import type { NodeTypes } from '../../core/graph/nodeType.ts';
import { rigsOf, type AssetSource } from '../../core/model/rig.ts';
import type { Stage } from '../../core/scene/stage.ts';
import type { Chunk } from '../../core/take/chunk.ts';
import type { ChunkSource } from '../../core/take/chunkSource.ts';
import type { Clock } from '../../core/time/clock.ts';
import { frameAt, frameToSeconds, type FrameRate } from '../../core/time/frameRate.ts';
import type { Timecode } from '../../core/time/timecode.ts';
import { Countdown } from './countdown.ts';
import type { ProjectDocument } from './document.ts';
import { Dropouts } from './dropouts.ts';
import { Evaluator, GRID_RATE } from './evaluation/evaluator.ts';
import { Feeds } from './evaluation/feeds.ts';
import { Runners } from './evaluation/runners.ts';
import { Surroundings } from './evaluation/surroundings.ts';
import type { TraitRunner } from './evaluation/traitRunner.ts';
import { Transport } from './evaluation/transport.ts';
import { Lateness } from './lateness.ts';
import { Lineup } from './lineup.ts';
import { PassKeeper } from './passKeeper.ts';
import type { Punch } from './punch.ts';
import { Recording } from './recording.ts';
import { Rehearsal } from './rehearsal.ts';

export interface StudioParts {
  clock: Clock;
  nodeTypes: NodeTypes;
  document: ProjectDocument;
  timecodeAt(clock: number, rate: FrameRate): Timecode | null;
  store: ChunkSource & AssetSource & { save(batch: { chunks: Chunk[] }): void };
  devices: {
    sampled: Signal<DeviceSample>;
    latest(device: string): DeviceSample | undefined;
    faultOf(device: string): Pick<DeadDevice, 'name' | 'fault'> | undefined;
    drain(): void;
    onGrid: ReadonlySet<string>;
    steady: boolean;
  };
}

/** A silence of the timer this long means that the computer slept. That time is not played or recorded. */
const LONGEST_STALL = 10;

/** Moves the playhead, runs evaluation up to the present, and decides when a pass begins and ends. */
export class Studio {
  /** Something on the stage may have moved. */
  readonly moved = new Signal();
  /** The transport, the Record switch or a trait's source changed. */
  readonly changed = new Signal();
  readonly runners: Runners;
  readonly recording: Recording;
  readonly passes: PassKeeper;
  readonly dropouts = new Dropouts((device, trait) => this.runners.feeds(device, trait));
  readonly lateness: Lateness;
  readonly surroundings: Surroundings;
  readonly rehearsal: Rehearsal;
  readonly countdown: Countdown;
  readonly #parts: StudioParts;
  readonly #transport: Transport;
  readonly #evaluator: Evaluator;
  readonly #lineup: Lineup;
  readonly #subscriptions: Dispose[];
  #record = false;
  /** The pass under way ends the recording, whatever the 1-shot switch says. */
  #singlePass = false;
  /** The clock's time up to which everything has been run. */
  #now: number;
  #stopTicking: Dispose | undefined;

  constructor(parts: StudioParts) {
    const { clock, document, devices, store } = parts;
    const feeds = new Feeds((device) => devices.latest(device));
    this.#parts = parts;
    this.#now = clock.now();
    this.countdown = new Countdown(clock, () => this.changed.emit());
    this.#transport = new Transport(this.#range().start);
    this.runners = new Runners(parts.nodeTypes, feeds, rigsOf(store));
    this.#evaluator = new Evaluator(this.runners, feeds, this.#transport);
    this.lateness = new Lateness({ runners: this.runners, dropouts: this.dropouts, rehearsal: () => this.rehearsal });
    this.surroundings = new Surroundings(parts.nodeTypes);
    const saveChunks = (chunks: Chunk[]): void => store.save({ chunks });
    this.passes = new PassKeeper({
      document,
      runners: this.runners,
      date: () => clock.date(),
      now: () => this.#now,
      time: () => this.time,
    });
    this.recording = new Recording({
      passes: this.passes,
      clock,
      document,
      saveChunks,
      timecode: () => parts.timecodeAt(this.#now, document.project.scene.frameRate),
      lateness: this.lateness,
      now: () => this.#now,
      catchUp: () => this.catchUp(),
      checkpoint: (runner) => this.#evaluator.checkpoint(runner, this.#now, 'change'),
    });
    this.rehearsal = new Rehearsal({
      clock,
      catchUp: () => ({ time: this.catchUp(), clock: this.#now }),
      checkpoint: (runner) => runner.snapshot(this.#now, this.#transport.state, 'periodic'),
    });
    this.#lineup = new Lineup({
      document,
      store,
      transport: this.#transport,
      runners: this.runners,
      evaluator: this.#evaluator,
      recording: this.recording,
      passes: this.passes,
      rehearsal: this.rehearsal,
    });
    this.#subscriptions = [
      document.changed.on(() => this.#settle()),
      this.#evaluator.missed.on(({ runner, from }) => this.lateness.missed(runner.trait.id, from, this.#now)),
      devices.sampled.on((sample) => {
        this.#advance(sample.time);
        this.dropouts.note(sample);
        this.lateness.note(sample, this.#now);
        if (this.#evaluator.deliver(sample)) this.moved.emit();
      }),
    ];
    this.#settle();
  }

  get stage(): Stage {
    return this.runners.stage;
  }

  get playing(): boolean {
    return this.#transport.playing;
  }

  /** The Record switch. */
  get record(): boolean {
    return this.#record;
  }

  /** A recording is under way, or its countdown or pre-roll is. */
  get cued(): boolean {
    return this.#record && ((this.playing && !this.#backward) || this.countdown.remaining !== null);
  }

  /** False for an armed trait that the punch-in under way leaves alone. */
  covers(trait: string): boolean {
    return this.#lineup.punch?.covers(trait) ?? true;
  }

  /** The playhead in seconds, as of the last evaluation. */
  get time(): number {
    return this.#transport.timeAt(this.#now);
  }

  /** The clock's time, as of the last evaluation. */
  get now(): number {
    return this.#now;
  }

  get frame(): number {
    return frameAt(this.time, this.#parts.document.project.scene.frameRate);
  }

  /** Runs everything up to the present and gives the playhead. Call it before reading or changing anything. */
  catchUp(): number {
    this.#parts.devices.drain();
    this.#advance(this.#parts.clock.now());
    return this.time;
  }

  setRecord(on: boolean, singlePass = false): void {
    this.#record = on;
    this.#singlePass = on && (singlePass || this.#lineup.punch !== undefined);
    if (!on) this.countdown.cancel();
    if (this.playing && !this.#backward) this.#roll(1);
    else this.#settle();
  }

  /** With Record on, it counts down first if the user has asked for that. */
  play(): void {
    const { start, end } = this.#range();
    if ((this.playing && !this.#backward) || this.countdown.remaining !== null) return;
    this.pause();
    if (this.time >= end || this.time < start) this.seek(start);
    this.countdown.start(this.#record ? this.#parts.document.project.switches.countdown : 0, (waited) => {
      if (waited) this.catchUp();
      this.#roll(1);
    });
  }

  /** Plays from `preRoll`, and records the punch's traits over its range only. */
  punchIn(punch: Punch, preRoll: number): void {
    this.pause();
    this.seek(preRoll);
    this.#record = this.#singlePass = true;
    this.#lineup.punch = punch;
    this.play();
  }

  /** Nothing is recorded backward. */
  playBackward(): void {
    const { start, end } = this.#range();
    this.pause();
    if (this.time <= start || this.time > end) this.seek(end);
    this.#roll(-1);
  }

  recentre(runner: TraitRunner): void {
    this.#evaluator.runTimed(this.#now);
    this.runners.recentre(runner, this.time);
    this.#evaluator.checkpoint(runner, this.#now, 'recentre');
    if (runner.running) this.#evaluator.run(runner, this.#now);
    this.moved.emit();
  }

  /** Stops on the frame that is showing. */
  pause(): void {
    if (this.countdown.cancel() && this.#singlePass) this.setRecord(false);
    if (this.playing) this.#stopAt(frameToSeconds(this.frame, this.#parts.document.project.scene.frameRate));
  }

  /** A take's times only rise, so a seek while recording closes the take and opens the next. */
  seek(time: number): void {
    if (this.#lineup.punch) this.pause();
    this.#lineup.endPass(this.#now, this.time);
    this.#transport.seek(this.#now, time);
    const { end } = this.#range();
    // A take opened at the end would hold one sample, and be chosen in place of the performance.
    if (this.playing && !this.#backward && time >= end) this.#reachEnd(end, time);
    else this.#settle(true);
  }

  refuseWhileRecording(action: string): void {
    if (this.recording.active) throw new UserError(`Stop recording before you ${action}.`);
  }

  close(): void {
    this.catchUp();
    this.pause();
    for (const dispose of this.#subscriptions) dispose();
    this.rehearsal.close();
    this.#stopTicking?.();
  }

  get #backward(): boolean {
    return this.#transport.speed < 0;
  }

  #roll(direction: 1 | -1): void {
    const { recordSpeed } = this.#parts.document.project.switches;
    const speed = direction > 0 && this.#record ? recordSpeed : direction;
    if (!this.playing || speed !== this.#transport.speed) this.#transport.play(this.#now, speed);
    this.#settle();
  }

  #range(): { start: number; end: number } {
    const { firstFrame, lastFrame, frameRate } = this.#parts.document.project.scene;
    return { start: frameToSeconds(firstFrame, frameRate), end: frameToSeconds(lastFrame, frameRate) };
  }

  #advance(until: number): void {
    if (until <= this.#now) return;
    if (this.#stopTicking) this.dropouts.noteStep(this.#now, until, this.#parts.clock);
    if (this.#stopTicking && until - this.#now > LONGEST_STALL) this.#skipStall(until);
    while (this.playing) {
      // This runs for every sample, so it does without the object that `#range` makes.
      const { firstFrame, lastFrame, frameRate } = this.#parts.document.project.scene;
      const end =
        this.#lineup.punch?.nextBoundary ?? frameToSeconds(this.#backward ? firstFrame : lastFrame, frameRate);
      const endClock = Math.max(this.#now, this.#transport.clockAt(end));
      if (endClock > until) break;
      const overshot = endClock === this.#now;
      this.#evaluator.runGrid(endClock);
      this.#now = endClock;
      this.#reachEnd(end, overshot ? this.time : end);
    }
    this.#evaluator.runGrid(until);
    this.#now = until;
  }

  #skipStall(until: number): void {
    this.pause();
    this.rehearsal.follow([], this.#now);
    for (const runner of this.runners.ordered) runner.evaluatedAt = until;
    this.#now = until;
    this.#evaluator.refresh(until);
    this.rehearsal.follow(this.runners.ordered, until);
  }

  #reachEnd(end: number, time: number): void {
    if (this.#lineup.punch?.leavePreRoll()) {
      this.#transport.seek(this.#now, end);
      this.#settle();
      return;
    }
    const { loop, oneShot } = this.#parts.document.project.switches;
    const lastPass = this.#record && (oneShot || this.#singlePass);
    if (lastPass || !loop) {
      this.#stopAt(end, time);
      return;
    }
    this.#lineup.endPass(this.#now, time);
    this.#transport.seek(this.#now, this.#range()[this.#backward ? 'end' : 'start']);
    this.#settle(true);
  }

  #stopAt(playhead: number, time = this.time): void {
    this.#lineup.endPass(this.#now, time);
    if (this.#parts.document.project.switches.oneShot || this.#singlePass) this.#record = this.#singlePass = false;
    this.#transport.stop(playhead);
    this.#settle();
  }

  /** Makes traits, takes and the timer agree with the project and the transport. `jumped`: the playhead has. */
  #settle(jumped = false): void {
    if (this.#lineup.busy) return;
    const rolling = this.#record && this.playing && !this.#backward;
    this.#lineup.settle({ now: this.#now, jumped, rolling, countingDown: this.countdown.remaining !== null });
    this.#parts.devices.onGrid = this.runners.devicesOnGrid();
    this.#parts.devices.steady = this.recording.active;
    if (this.surroundings.follow(this.#parts.document.project, this.runners.ordered, this.#now))
      this.surroundings.forget(this.lateness.horizon(this.#now));
    if (this.playing || this.#evaluator.needsGrid) {
      this.#stopTicking ??= this.#parts.clock.every(1 / GRID_RATE, () => {
        this.catchUp();
        this.moved.emit();
      });
    } else {
      this.#stopTicking?.();
      this.#stopTicking = undefined;
    }
    this.changed.emit();
    this.moved.emit();
  }
}
