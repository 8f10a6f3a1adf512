import { isDeepStrictEqual } from 'node:util';
import { compileGraph } from '../../../core/graph/compile.ts';
import type { GraphHost, NodeTypes } from '../../../core/graph/nodeType.ts';
import { ROW, type Setup } from './inputFormat.ts';
import type { InputSink, LogTap } from './inputLog.ts';
import type { TraitRunner } from './traitRunner.ts';
import { Transport } from './transport.ts';
import { applyTracks, type InputEvent, type TrueOrder } from './trueOrder.ts';

/** One trait in a replay. It does at each event what the live evaluator would have done. */
export class Understudy {
  readonly runner: TraitRunner;
  /** What happens to it next. */
  event: InputEvent | undefined;
  readonly #events: Generator<InputEvent, void>;
  readonly #host: GraphHost;
  readonly #nodeTypes: NodeTypes;
  readonly #transport = new Transport(0);
  #setup: Setup | undefined;
  #log: LogTap | undefined;

  /** It starts in its first set-up, whenever that was, so that traits that read it have a value. */
  constructor(runner: TraitRunner, order: TrueOrder, nodeTypes: NodeTypes, host: Omit<GraphHost, 'feed'>) {
    this.runner = runner;
    this.#events = order.events();
    this.#nodeTypes = nodeTypes;
    this.#host = { ...host, feed: (device, track) => order.feed(device, track) };
    for (this.next(); this.event && !this.event.setup; this.next()) applyTracks(this.event);
    if (this.event?.setup) this.enter(this.event.setup, false);
  }

  next(): void {
    this.event = this.#events.next().value ?? undefined;
  }

  /** Whether its graph must be run to reach a time, even with nothing new to read. */
  behind(clock: number): boolean {
    return this.runner.graph?.timed === true && this.runner.evaluatedAt < clock;
  }

  run(clock: number, kind: number, stepped = false): void {
    if (clock > (this.#setup?.until ?? Infinity) || clock < this.runner.evaluatedAt) return;
    this.runner.evaluate(clock, this.#transport.timeAt(clock));
    this.runner.log.add(clock, stepped ? kind + ROW.stepped : kind);
  }

  /** `diverged`: the replay has left the path of the live run, so the state that the live run had is of no use. */
  enter(setup: Setup, diverged: boolean): void {
    const { runner } = this;
    const before = this.#setup;
    runner.setItem({ ...runner.item, ...setup.own });
    runner.trait = { ...runner.trait, graph: setup.graph };
    const graph = compileGraph(setup.graph, this.#nodeTypes, this.#host);
    if (runner.graph) graph.inherit(runner.graph);
    runner.graph = graph;
    this.#transport.restore(setup.transport);
    this.#setup = setup;
    const rigged = setup.cause === 'recentre' && graph.recentre(this.#nodeTypes);
    // A graph that had stopped, was recentred with no rig, or had its item moved by hand started afresh.
    const moved = !setup.recording && !isDeepStrictEqual(before?.own.values, setup.own.values);
    if (!diverged || before?.until !== undefined || (setup.cause === 'recentre' && !rigged) || moved) {
      graph.restore(setup.nodes);
      runner.restore(setup);
    }
    this.#checkpoint(setup.clock, setup.cause);
  }

  /** From now on all that goes into its graph is noted. */
  beginLog(clock: number, sink: InputSink): LogTap {
    this.run(clock, ROW.run);
    this.#log = this.runner.log.tap(sink);
    this.#checkpoint(clock, 'change');
    return this.#log;
  }

  #checkpoint(clock: number, cause: Setup['cause']): void {
    const { runner } = this;
    const setup = this.#log && runner.snapshot(clock, this.#transport.state, cause);
    if (setup && runner.graph) this.#log?.begin({ ...setup, until: this.#setup?.until }, runner.graph);
  }
}
