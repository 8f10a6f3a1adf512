import { Signal } from '../../../core/base/signal.ts';
import type { DeviceSample } from '../../../core/devices/sample.ts';
import type { Feeds } from './feeds.ts';
import { ROW, type Setup } from './inputFormat.ts';
import type { Runners } from './runners.ts';
import type { TraitRunner } from './traitRunner.ts';
import type { Transport } from './transport.ts';

/** Graphs that depend on time also run at every multiple of 1/240 s on the clock. */
export const GRID_RATE = 240;

/** A sample that applies this little after its time is not late. At a brisk walk it is half a millimetre. */
export const ON_TIME = 0.00025;

/** The number of the last point of the grid that is not after a time. */
export function lastGridPoint(clock: number): number {
  const near = Math.round(clock * GRID_RATE);
  return near / GRID_RATE <= clock ? near : near - 1;
}

/** Runs graphs at the right instants and hands their results to the recorders. Nothing here allocates. */
export class Evaluator {
  /** A running graph got samples, from that time on, too late to apply them where they belong. */
  readonly missed = new Signal<{ runner: TraitRunner; from: number }>();
  readonly #runners: Runners;
  readonly #feeds: Feeds;
  readonly #transport: Transport;
  #timed: TraitRunner[] = [];
  /** The last grid point that was run. */
  #tick = 0;

  constructor(runners: Runners, feeds: Feeds, transport: Transport) {
    this.#runners = runners;
    this.#feeds = feeds;
    this.#transport = transport;
  }

  get needsGrid(): boolean {
    return this.#timed.length > 0;
  }

  /** Call after graphs or sources have changed, with evaluation up to date. */
  refresh(clock: number): void {
    this.#timed = this.#runners.ordered.filter((runner) => runner.running && runner.graph?.timed);
    this.#tick = lastGridPoint(clock);
  }

  /** Runs every grid point up to a time, so that a late timer changes no result. */
  runGrid(until: number): void {
    const timed = this.#timed;
    if (timed.length === 0) return;
    while ((this.#tick + 1) / GRID_RATE <= until) {
      const clock = ++this.#tick / GRID_RATE;
      for (let index = 0; index < timed.length; index++) this.run(timed[index], clock, ROW.grid);
    }
  }

  /** Brings the graphs that depend on time exactly to an instant. */
  runTimed(clock: number): void {
    for (const runner of this.#timed) if (runner.evaluatedAt < clock) this.run(runner, clock);
  }

  /** Returns whether any trait was evaluated. */
  deliver(sample: DeviceSample): boolean {
    const fed = this.#runners.fedBy(sample.key) ?? NONE;
    if (sample.revision) for (const runner of fed) this.#noteLate(runner, sample.revision);
    // The time up to now passed under the old values. Only then do the new ones apply, so no result depends on a rate.
    for (let index = 0; index < fed.length; index++) {
      const runner = fed[index];
      if (!runner.running || !runner.graph?.timed || runner.evaluatedAt >= sample.time) continue;
      runner.evaluate(sample.time, this.#transport.timeAt(sample.time));
      runner.log.add(sample.time, ROW.advance);
    }
    this.#feeds.deliver(sample);
    let evaluated = false;
    for (let index = 0; index < fed.length; index++) {
      const runner = fed[index];
      if (!runner.running) continue;
      const late = !sample.doubtful && this.#hasPassed(runner, sample.time + ON_TIME);
      const kind = late || sample.doubtful ? ROW.sample + ROW.doubtful : ROW.sample;
      this.run(runner, Math.max(sample.time, runner.evaluatedAt), kind);
      if (late) this.#noteLate(runner, [sample]);
      evaluated = true;
    }
    return evaluated;
  }

  /** Starts a new segment of the runner's logs. Call it when its graph or state has been changed from outside. */
  checkpoint(runner: TraitRunner, clock: number, cause: Setup['cause']): void {
    const { graph, takeLog, rehearsalLog } = runner;
    const setup = (takeLog ?? rehearsalLog) && runner.snapshot(clock, this.#transport.state, cause);
    if (!setup || !graph) return;
    takeLog?.begin(setup, graph);
    rehearsalLog?.begin(setup, graph);
  }

  run(runner: TraitRunner, clock: number, kind: number = ROW.run): void {
    const time = this.#transport.timeAt(clock);
    const value = runner.evaluate(clock, time);
    const stepped = isStepped(runner);
    runner.recorder?.add(time, value, stepped);
    runner.log.add(clock, stepped ? kind + ROW.stepped : kind);
  }

  #hasPassed({ evaluatedAt, recorder }: TraitRunner, clock: number): boolean {
    return evaluatedAt > clock || (recorder !== undefined && recorder.end > this.#transport.timeAt(clock));
  }

  #noteLate(runner: TraitRunner, samples: readonly DeviceSample[]): void {
    if (!runner.running) return;
    for (const sample of samples) runner.log.addLate(sample);
    this.missed.emit({ runner, from: samples[0].time });
  }
}

function isStepped({ graph }: TraitRunner): boolean {
  if (!graph || graph.timed || graph.feeds.length === 0) return false;
  for (let index = 0; index < graph.feeds.length; index++) if (!graph.feeds[index].button) return false;
  return true;
}

const NONE: readonly TraitRunner[] = [];
