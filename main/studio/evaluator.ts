import type { DeviceSample, Feeds } from './feeds.ts';
import type { Runners } from './runners.ts';
import type { TraitRunner } from './traitRunner.ts';
import type { Transport } from './transport.ts';

/** Graphs that depend on time also run at every multiple of 1/240 s on the clock. */
export const GRID_RATE = 240;

/** Runs graphs at the right instants and hands their results to the recorders. Nothing here allocates. */
export class Evaluator {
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
    this.#tick = Math.floor(clock * GRID_RATE);
  }

  /** Runs every grid point up to a time, so that a late timer changes no result. */
  runGrid(until: number): void {
    const timed = this.#timed;
    if (timed.length === 0) return;
    while ((this.#tick + 1) / GRID_RATE <= until) {
      const clock = ++this.#tick / GRID_RATE;
      for (let index = 0; index < timed.length; index++) this.run(timed[index], clock);
    }
  }

  /** Brings the graphs that depend on time exactly to an instant. */
  runTimed(clock: number): void {
    for (const runner of this.#timed) if (runner.evaluatedAt < clock) this.run(runner, clock);
  }

  /** Returns whether any trait was evaluated. */
  deliver(sample: DeviceSample): boolean {
    const fed = this.#runners.fedBy(sample.key) ?? NONE;
    // The time up to now passed under the old values. Only then do the new ones apply, so no result depends on a rate.
    for (let index = 0; index < fed.length; index++) {
      const runner = fed[index];
      if (!runner.running || !runner.graph?.timed || runner.evaluatedAt >= sample.time) continue;
      runner.evaluate(sample.time, this.#transport.timeAt(sample.time));
    }
    this.#feeds.deliver(sample);
    let evaluated = false;
    for (let index = 0; index < fed.length; index++) {
      if (!fed[index].running) continue;
      this.run(fed[index], Math.max(sample.time, fed[index].evaluatedAt));
      evaluated = true;
    }
    return evaluated;
  }

  run(runner: TraitRunner, clock: number): void {
    const time = this.#transport.timeAt(clock);
    const value = runner.evaluate(clock, time);
    runner.recorder?.add(time, value, this.#isStepped(runner));
  }

  #isStepped({ graph }: TraitRunner): boolean {
    if (!graph || graph.timed || graph.feeds.length === 0) return false;
    for (let index = 0; index < graph.feeds.length; index++)
      if (!this.#feeds.isButton(graph.feeds[index])) return false;
    return true;
  }
}

const NONE: readonly TraitRunner[] = [];
