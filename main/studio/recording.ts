import { isDeepStrictEqual } from 'node:util';
import type { Dispose } from '../../core/base/signal.ts';
import type { Pass, Project, Take } from '../../core/project/project.ts';
import type { InputMask } from '../../core/project/traitChannels.ts';
import { chosenTake, hasData } from '../../core/project/traits.ts';
import type { Chunk } from '../../core/take/chunk.ts';
import type { Gap } from '../../core/take/gaps.ts';
import type { Clock } from '../../core/time/clock.ts';
import type { ProjectDocument } from './document.ts';
import { InputWriter, ROW } from './evaluation/inputFormat.ts';
import { TakeRecorder } from './evaluation/takeRecorder.ts';
import type { TraitRunner } from './evaluation/traitRunner.ts';
import type { Lateness, Performed } from './lateness.ts';
import type { PassKeeper } from './passKeeper.ts';
import { newRecordingId, TakeNumbers } from './takes.ts';

/** Under the promised 100 ms, with room for a late timer. */
export const FLUSH_SECONDS = 0.08;

export interface RecordingParts {
  clock: Clock;
  document: ProjectDocument;
  timecode(): Take['timecode'];
  passes: PassKeeper;
  lateness: Lateness;
  /** The clock's time, as of the last evaluation. */
  now(): number;
  saveChunks(chunks: Chunk[]): void;
  /** Brings evaluation up to the present and gives the timeline's time. */
  catchUp(): number;
  /** Starts the runner's logs from its present state. */
  checkpoint(runner: TraitRunner): void;
}

/** Opens takes, sends their samples to the store as they gather, and closes them. */
export class Recording {
  readonly numbers: TakeNumbers;
  readonly #parts: RecordingParts;
  readonly #open = new Map<TraitRunner, TakeRecorder>();
  readonly #writers = new Map<TraitRunner, InputWriter>();
  readonly #performed = new Map<TraitRunner, Performed>();
  /** The driven inputs as each open take has them on record. */
  readonly #described = new WeakMap<TraitRunner, InputMask>();
  #marked: { until: number; changes: number } | undefined;
  #stopFlushing: Dispose | undefined;

  constructor(parts: RecordingParts) {
    this.#parts = parts;
    this.numbers = new TakeNumbers(parts.document.project);
    parts.document.changed.on((changes) => {
      const { takes } = parts.document.project;
      for (const { part, id } of changes) if (part === 'takes' && takes[id]) this.numbers.note(takes[id]);
    });
  }

  get active(): boolean {
    return this.#open.size > 0;
  }

  /** Recording never destroys: it fills the chosen take only if that is empty, and otherwise makes a new one. */
  begin(runners: readonly TraitRunner[], time: number, over?: Pass): void {
    if (runners.length === 0) return;
    const { clock, document } = this.#parts;
    const { switches } = document.project;
    const slate = {
      speed: switches.recordSpeed,
      timecode: this.#parts.timecode(),
      date: clock.date(),
    };
    document.amend((draft) => {
      const traits = runners.map(({ trait }) => trait.id);
      const pass = this.#parts.passes.begin(draft, traits, over);
      for (const runner of runners) {
        const chosen = chosenTake(draft, draft.traits[runner.trait.id]);
        const take =
          chosen && !hasData(chosen) && !chosen.locked
            ? chosen
            : this.numbers.add(draft, runner.trait.id, clock.date());
        if (take === chosen) document.pinTake(take.id);
        const recording = newRecordingId();
        runner.recorder = new TakeRecorder(take.id, recording, time, runner.read(time), slate.speed);
        this.#open.set(runner, runner.recorder);
        const writer = new InputWriter(newRecordingId());
        this.#writers.set(runner, writer);
        const stretch = { from: this.#parts.now(), start: time, speed: slate.speed };
        const names = { take: take.id, trait: runner.trait.id, inputs: writer.recording };
        this.#performed.set(runner, this.#parts.lateness.begin({ ...names, ...stretch }));
        runner.takeLog = runner.log.tap(writer);
        this.#parts.checkpoint(runner);
        Object.assign(take, {
          ...slate,
          ...pass,
          recording,
          inputs: writer.recording,
          open: true,
          recovered: false,
          gaps: [],
          start: time,
          end: time,
        });
        this.#describe(draft, runner);
      }
    });
    this.#marked = undefined;
    this.#save(runners, time);
    this.#stopFlushing ??= clock.every(FLUSH_SECONDS, () => this.#flush());
  }

  /** `now` is the clock's time. */
  finish(runners: readonly TraitRunner[], time: number, now: number): void {
    const ending = runners.filter((runner) => this.#open.has(runner));
    for (const runner of ending) {
      runner.recorder?.hold(time);
      this.#writers.get(runner)?.summary({ span: { to: now }, end: time });
    }
    this.#save(ending, time);
    this.#parts.document.amend((draft) => {
      for (const runner of ending) {
        const recorder = runner.recorder as TakeRecorder;
        this.#describe(draft, runner);
        Object.assign(draft.takes[recorder.take], {
          open: false,
          end: recorder.end,
          samples: recorder.samples,
          gaps: this.#gaps(runner, recorder.end),
        });
        runner.takeLog?.close();
        runner.recorder = runner.takeLog = undefined;
        this.#writers.delete(runner);
        this.#open.delete(runner);
      }
    });
    for (const runner of ending) {
      this.#parts.lateness.finish(this.#performed.get(runner) as Performed, now, now);
      this.#performed.delete(runner);
    }
    if (this.active) return;
    this.#stopFlushing?.();
    this.#stopFlushing = undefined;
  }

  #flush(): void {
    const time = this.#parts.catchUp();
    const { document } = this.#parts;
    const runners = [...this.#open.keys()];
    this.#save(runners, time);
    // A device that is first heard in mid-take must be on record before a crash can come.
    const grown = runners.filter((runner) => this.#described.get(runner) !== runner.everDriven);
    if (grown.length > 0) document.amend((draft) => grown.forEach((runner) => this.#describe(draft, runner)));
    this.#markGaps(time);
  }

  /** A gap that is still open is written ahead to the next whole second, and cut to the take when that is closed. */
  #markGaps(time: number): void {
    const { document, lateness } = this.#parts;
    const until = Math.floor(time) + 1;
    const changes = lateness.changes(this.#parts.now());
    // Going through every gap of every take is too much work for each flush.
    if (this.#marked?.until === until && this.#marked.changes === changes) return;
    this.#marked = { until, changes };
    const changed = [...this.#open]
      .map(([runner, { take }]) => ({ take, gaps: this.#gaps(runner, until) }))
      .filter(({ take, gaps }) => !isDeepStrictEqual(gaps, document.project.takes[take].gaps));
    if (changed.length > 0)
      document.amend((draft) => changed.forEach(({ take, gaps }) => (draft.takes[take].gaps = gaps)));
  }

  #gaps(runner: TraitRunner, end: number): Gap[] {
    return this.#parts.lateness.gapsOf(this.#performed.get(runner) as Performed, end, this.#parts.now());
  }

  #save(runners: readonly TraitRunner[], time: number): void {
    const chunks: Chunk[] = [];
    for (const runner of runners) {
      const { recorder, takeLog } = runner;
      if (recorder?.keepUp(time)) takeLog?.addOwn(recorder.end, ROW.hold);
      takeLog?.drain();
      const values = recorder?.drain();
      if (values) chunks.push(values);
      for (const chunk of this.#writers.get(runner)?.take() ?? []) chunks.push(chunk);
    }
    if (chunks.length > 0) this.#parts.saveChunks(chunks);
  }

  #describe(draft: Project, runner: TraitRunner): void {
    this.#described.set(runner, runner.everDriven);
    const take = draft.takes[(runner.recorder as TakeRecorder).take];
    const heard = runner.graph?.feeds.filter((feed) => feed.heard).map((feed) => feed.device) ?? [];
    take.driven = runner.channels.namesOf(runner.everDriven);
    take.devices = [...new Set([...take.devices, ...heard])];
  }
}
