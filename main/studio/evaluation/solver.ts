import { sameName } from '../../../core/base/names.ts';
import { compileGraph } from '../../../core/graph/compile.ts';
import type { CompiledGraph } from '../../../core/graph/compiledGraph.ts';
import type { Graph } from '../../../core/graph/graph.ts';
import type { NodeTypes, TrackFeed } from '../../../core/graph/nodeType.ts';
import type { Project, Trait } from '../../../core/project/project.ts';
import type { Stage } from '../../../core/scene/stage.ts';
import { decodeChunk, SAMPLES_PER_CHUNK, type Chunk } from '../../../core/take/chunk.ts';
import { Samples } from '../../../core/take/samples.ts';
import { GRID_RATE, lastGridPoint } from './evaluator.ts';
import { plainKind, ROW, rowWidth, storedReadings, type Setup, type TakeInputs } from './inputFormat.ts';
import { socketContext } from './runners.ts';
import { TakeRecorder } from './takeRecorder.ts';
import { TraitRunner } from './traitRunner.ts';
import { Transport } from './transport.ts';

export interface SolveRequest {
  project: Project;
  nodeTypes: NodeTypes;
  trait: Trait;
  inputs: TakeInputs;
  /** The graph to solve with. Left out, it is each one that ran at the time, and the result is the same to the bit. */
  graph?: Graph;
  /** What another graph reads other items and traits from. */
  stage(): Stage;
  traitReader(trait: Trait): (time: number) => Float64Array;
  /** Names the result's chunks. */
  recording: number;
  speed: number;
  /** The take's last time, for inputs that a crash cut short. */
  end: number;
}

export interface Solution {
  chunks: Chunk[];
  start: number;
  end: number;
  samples: number;
  driven: string[];
  devices: string[];
  /** Tracks that the graph reads and the take does not hold. */
  missing: string[];
}

/** Runs a graph over stored inputs with the same steps, in the same order, as the live evaluator. */
export class Solver {
  readonly #request: SolveRequest;
  readonly #runner: TraitRunner;
  readonly #transport = new Transport(0);
  readonly #feeds: TrackFeed[] = [];
  readonly #missing = new Set<string>();
  readonly #chunks: Chunk[] = [];
  /** The feed for each track of the present segment, where the graph reads it. */
  #bound: { feed: TrackFeed | undefined; width: number }[] = [];
  /** The present row's readings, when they stand in for the nodes that made them. */
  #readings = new Float64Array(0);
  #tick = 0;
  /** When the graph of the present segment stopped running. */
  #until = Infinity;
  #recorder: TakeRecorder | undefined;
  #drained = 0;

  constructor(request: SolveRequest) {
    this.#request = request;
    this.#runner = new TraitRunner(request.trait, request.project.items[request.trait.item]);
    this.#runner.source = 'live';
  }

  /** Yields its progress after each chunk of inputs, so that the caller can let other work run. */
  *solve(): Generator<number, Solution> {
    const { segments, span } = this.#request.inputs;
    const total = segments.reduce((count, { rows }) => count + rows.length, 0);
    let done = 0;
    let to = span.to ?? Infinity;
    for (const [index, { setup, rows }] of segments.entries()) {
      if (index > 0) this.#reach(setup.clock);
      this.#enter(setup, index === 0);
      to = span.to ?? this.#transport.clockAt(this.#request.end) + 1e-9;
      const samples = new Samples(rowWidth(setup));
      for (const { data } of rows) {
        samples.count = 0;
        decodeChunk(data, samples);
        for (let row = 0; row < samples.count; row++) this.#replay(samples.rows, row * samples.stride, to);
        this.#drain(SAMPLES_PER_CHUNK);
        yield ++done / total;
      }
    }
    return this.#finish(to);
  }

  get #graph(): CompiledGraph {
    return this.#runner.graph as CompiledGraph;
  }

  #enter(setup: Setup, first: boolean): void {
    const { project, trait, graph: other, nodeTypes } = this.#request;
    const runner = this.#runner;
    runner.setItem({ ...runner.item, ...setup.own });
    this.#transport.restore(setup.transport);
    if (first || !other) {
      const compiled = compileGraph(other ?? setup.graph, nodeTypes, {
        ...socketContext(project, trait, () => []),
        feed: (device, track) => this.#feed(device, track),
        traitReader: (id) => {
          if (!id || id === trait.id) return (time) => runner.read(time);
          return project.traits[id] && this.#request.traitReader(project.traits[id]);
        },
        itemId: (id) => id || trait.item,
        stage: () => this.#request.stage(),
      });
      compiled.restore(setup.nodes);
      runner.graph = compiled;
      runner.restore(setup);
      this.#tick = lastGridPoint(setup.clock);
      // A plug-in's node that has gone leaves fewer readings than were stored, and then they cannot stand in.
      const standIn = !other && compiled.readings.length === storedReadings(setup);
      this.#readings = new Float64Array(standIn ? compiled.readings.length : 0);
      if (this.#readings.length > 0) compiled.replaceReaders(this.#readings);
    } else if (setup.cause === 'recentre') {
      this.#graph.recentre(nodeTypes);
    }
    if (this.#until < Infinity) {
      runner.evaluatedAt = setup.clock;
      this.#tick = lastGridPoint(setup.clock);
    }
    this.#until = setup.until ?? Infinity;
    this.#bind(setup);
    this.#setTracks(setup.trackValues, 0);
  }

  #feed(device: string, track: string): TrackFeed {
    const known = this.#feeds.find((feed) => sameName(feed.device, device) && feed.track === track);
    return known ?? this.#feeds[this.#feeds.push({ device, track, values: new Float64Array(3), heard: false }) - 1];
  }

  /** A track is found by its name alone when the graph now names another device. */
  #bind({ tracks }: Setup): void {
    const { feeds } = this.#graph;
    const stored = (feed: TrackFeed): boolean =>
      tracks.some((t) => sameName(t.device, feed.device) && t.track === feed.track);
    this.#bound = tracks.map(({ device, track, width }) => {
      const named = feeds.filter((feed) => feed.track === track);
      return {
        width,
        feed: named.find((feed) => sameName(feed.device, device)) ?? named.find((feed) => !stored(feed)),
      };
    });
    for (const feed of feeds) {
      if (!this.#bound.some((entry) => entry.feed === feed)) this.#missing.add(`${feed.track} of ${feed.device}`);
    }
  }

  #setTracks(values: ArrayLike<number>, from: number): number {
    let at = from;
    for (let index = 0; index < this.#bound.length; index++) {
      const { feed, width } = this.#bound[index];
      if (feed && !Number.isNaN(values[at])) {
        for (let part = 0; part < 3; part++) feed.values[part] = values[width === 1 ? at : at + part];
        feed.heard = true;
      }
      at += width;
    }
    return at;
  }

  #replay(rows: Float64Array, at: number, to: number): void {
    const { graph: other, inputs } = this.#request;
    const clock = rows[at];
    const kind = plainKind(rows[at + 1]);
    if (kind === ROW.late) return;
    const verbatim = this.#readings.length > 0;
    if (kind === ROW.hold) return void (other || this.#recorder?.hold(clock));
    if (clock > to || (!verbatim && (kind === ROW.grid || kind === ROW.advance))) return;
    if (!this.#recorder && clock >= inputs.span.from) this.#startTake();
    this.#runGrid(clock);
    if (kind === ROW.sample && !verbatim && this.#graph.timed && this.#runner.evaluatedAt < clock) {
      this.#runner.evaluate(clock, this.#transport.timeAt(clock));
    }
    const readingsAt = this.#setTracks(rows, at + 2);
    for (let index = 0; index < this.#readings.length; index++) this.#readings[index] = rows[readingsAt + index];
    if (kind === ROW.advance) this.#runner.evaluate(clock, this.#transport.timeAt(clock));
    else this.#run(clock, (rows[at + 1] & ROW.stepped) !== 0 && !this.#graph.timed);
  }

  #reach(clock: number): void {
    if (!this.#recorder && clock >= this.#request.inputs.span.from) this.#startTake();
    this.#runGrid(clock);
  }

  #runGrid(clock: number): void {
    const until = Math.min(clock, this.#until);
    if (!this.#graph.timed || this.#readings.length > 0) this.#tick = lastGridPoint(until);
    while ((this.#tick + 1) / GRID_RATE <= until) this.#run(++this.#tick / GRID_RATE, false);
  }

  #run(clock: number, stepped: boolean): void {
    const value = this.#runner.evaluate(Math.min(clock, this.#until), this.#transport.timeAt(clock));
    this.#recorder?.add(this.#takeTime(clock), value, stepped);
  }

  #takeTime(clock: number): number {
    const { from, start } = this.#request.inputs.span;
    return start === undefined ? this.#transport.timeAt(clock) : start + (clock - from);
  }

  #startTake(): void {
    const { inputs, graph: other, recording, speed } = this.#request;
    const { from } = inputs.span;
    const runner = this.#runner;
    this.#runGrid(from);
    if (other || (this.#graph.timed && runner.evaluatedAt < from && this.#readings.length === 0))
      this.#run(from, false);
    runner.everDriven = runner.driven;
    this.#recorder = new TakeRecorder(
      '',
      recording,
      this.#takeTime(from),
      runner.read(this.#transport.timeAt(from)),
      speed,
    );
  }

  #drain(least: number): void {
    const recorder = this.#recorder;
    const chunk = recorder && recorder.samples - this.#drained >= least ? recorder.drain() : undefined;
    if (!chunk) return;
    this.#drained += chunk.samples;
    this.#chunks.push(chunk);
  }

  #finish(to: number): Solution {
    const runner = this.#runner;
    const { inputs, graph: other, end } = this.#request;
    this.#reach(to);
    const recorder = this.#recorder as TakeRecorder;
    const unfinished = this.#graph.timed && runner.evaluatedAt < to && this.#readings.length === 0;
    if (unfinished && (other || inputs.span.start !== undefined)) this.#run(to, false);
    recorder.hold(end);
    this.#drain(1);
    return {
      chunks: this.#chunks,
      start: recorder.start,
      end: recorder.end,
      samples: recorder.samples,
      driven: runner.channels.namesOf(runner.everDriven),
      devices: [...new Set(this.#feeds.filter((feed) => feed.heard).map((feed) => feed.device))],
      missing: [...this.#missing],
    };
  }
}
