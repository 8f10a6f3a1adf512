import { chosenTake, hasData } from '../../core/project/traits.ts';
import type { TraitSource } from '../../core/protocol/messages.ts';
import type { ChunkSource } from '../../core/take/chunkSource.ts';
import { TakeReader } from '../../core/take/takeReader.ts';
import type { ProjectDocument } from './document.ts';
import type { Evaluator } from './evaluation/evaluator.ts';
import type { Runners } from './evaluation/runners.ts';
import type { TraitRunner } from './evaluation/traitRunner.ts';
import type { Transport } from './evaluation/transport.ts';
import type { PassKeeper } from './passKeeper.ts';
import type { Punch } from './punch.ts';
import type { Recording } from './recording.ts';
import type { Rehearsal } from './rehearsal.ts';
import { sourceOf } from './sourceRule.ts';

export interface LineupParts {
  document: ProjectDocument;
  store: ChunkSource;
  transport: Transport;
  runners: Runners;
  evaluator: Evaluator;
  recording: Recording;
  passes: PassKeeper;
  rehearsal: Rehearsal;
}

export interface Cue {
  /** The clock's time, up to which everything has been run. */
  now: number;
  /** The playhead has jumped. */
  jumped: boolean;
  /** Record is on and the timeline plays forward. */
  rolling: boolean;
  countingDown: boolean;
}

/** Gives each trait the source that the project and the transport call for, and opens and closes takes to match. */
export class Lineup {
  /** The punch-in under way. It is finished here once the pass is over. */
  punch: Punch | undefined;
  /** Opening and closing takes changes the project. That calls for no new line-up while this is true. */
  busy = false;
  readonly #parts: LineupParts;
  #lastTransport = '';

  constructor(parts: LineupParts) {
    this.#parts = parts;
  }

  /** Closes every take at a timeline time. */
  endPass(now: number, time: number): void {
    const { evaluator, recording, runners } = this.#parts;
    this.#whileBusy(() => {
      evaluator.runTimed(now);
      recording.finish(runners.ordered, time, now);
    });
  }

  settle(cue: Cue): void {
    this.#whileBusy(() => this.#settle(cue));
  }

  #settle({ now, jumped, rolling, countingDown }: Cue): void {
    const { document, transport, runners, evaluator, recording, rehearsal } = this.#parts;
    const time = transport.timeAt(now);
    const retimed = this.#transportChanged();
    const source = ({ trait }: TraitRunner): TraitSource =>
      sourceOf(document.project, trait, rolling && (this.punch?.records(trait.id) ?? true));

    evaluator.runTimed(now);
    const stale = runners.update(document.project, time);
    const { ordered } = runners;
    const ending = ordered.filter((runner) => source(runner) !== 'recording');
    recording.finish(ending, time, now);
    if (!rolling && !countingDown) {
      this.punch?.finish(ordered);
      this.punch = undefined;
      this.#parts.passes.stopped();
    }
    // A joined take becomes its trait's chosen one, as a take that is begun does below.
    runners.update(document.project, time);

    const starting = ordered.filter((runner) => source(runner) === 'recording' && !runner.recorder);
    for (const runner of ordered) {
      const wasRunning = runner.running;
      runner.switchTo(source(runner), now, time);
      this.#preparePlayback(runner);
      const starts = runner.source === 'recording' && !runner.recorder;
      if (starts) runner.everDriven = 0;
      const due = jumped || !wasRunning || stale.has(runner) || starts;
      if (due || (retimed && runner.graph?.timed)) evaluator.checkpoint(runner, now, 'change');
      if (runner.running && due) evaluator.run(runner, now);
    }
    rehearsal.follow(ordered, now);
    recording.begin(starting, time, this.punch?.over);
    for (const runner of starting) this.punch?.adopt(runner);
    runners.update(document.project, time);
    evaluator.refresh(now);
  }

  #transportChanged(): boolean {
    const before = this.#lastTransport;
    this.#lastTransport = JSON.stringify(this.#parts.transport.state);
    return this.#lastTransport !== before;
  }

  #preparePlayback(runner: TraitRunner): void {
    const take = chosenTake(this.#parts.document.project, runner.trait);
    if (runner.source !== 'take' || !hasData(take)) {
      runner.playback = undefined;
    } else if (runner.playback?.take !== take) {
      const reader = new TakeReader(this.#parts.store, take, runner.channels.inputs);
      runner.playback = { take, reader, driven: runner.channels.maskOf(take.driven) };
    }
  }

  #whileBusy(work: () => void): void {
    const outer = this.busy;
    this.busy = true;
    try {
      work();
    } finally {
      this.busy = outer;
    }
  }
}
