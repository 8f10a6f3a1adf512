import { listSharer } from '../base/sharedList.ts';
import { ELAPSED, OP, TIME, type NodeTypes, type Opcode, type Step, type TrackFeed } from './nodeType.ts';
import { execute, INSTRUCTION_SIZE, type Program } from './program.ts';

/** A node's stretch of the array: outputs, their last good copy (kept only for a step), a fault flag, then state. */
export interface NodeRegion {
  id: string;
  type: string;
  start: number;
  /** The number of output values. */
  width: number;
  stateSize: number;
  /** Where each output starts. */
  outputs: Map<string, { at: number; width: number }>;
}

/** One input of the target. */
export interface GraphResult {
  /** Where its value starts, or -1 when it is unwired. */
  at: number;
  /** The tracks that it depends on. */
  feeds: TrackFeed[];
}

export interface TrackNumber {
  values: Float64Array;
  part: number;
}

export interface Operation {
  step: Step | Opcode;
  /** Where each input starts. */
  inputs: number[];
  region: NodeRegion;
  /** What it reads of the tracks that it has bound. */
  tracks?: TrackNumber[];
  /** It reads other traits or items. */
  reads?: boolean;
}

/** A node's outputs and state, in a form that does not depend on where they lie in the array. */
export interface NodeSnapshot {
  id: string;
  type: string;
  width: number;
  numbers: number[];
}

const sharedPlaces = listSharer<readonly number[]>();
const sharedCode = listSharer<Int32Array>();
const sharedBlanks = listSharer<undefined[]>();
const sharedFeeds = listSharer<readonly TrackFeed[]>();
const sharedTracks = listSharer<Float64Array[]>();

/** A graph ready to run: a list of instructions over one array, which is also a complete snapshot of its state. */
export class CompiledGraph {
  readonly values: Float64Array;
  readonly results: readonly GraphResult[];
  /** The `at` of each result, in one place. */
  readonly resultStarts: readonly number[];
  readonly feeds: readonly TrackFeed[];
  /** How many numbers it reads of each feed. */
  readonly feedWidths: readonly number[];
  /** The ids of the nodes that read other traits or items, and where all their outputs lie. */
  readonly readers: string[];
  readonly readings: readonly number[];
  /** Whether it must run as time passes, and not only when a sample arrives. */
  readonly timed: boolean;
  readonly #program: Program;
  readonly #regions: NodeRegion[];
  /** Whether any fault flag may be set. */
  #flagged = false;

  constructor(
    values: Float64Array,
    operations: Operation[],
    results: GraphResult[],
    feeds: Map<TrackFeed, number>,
    timed: boolean,
  ) {
    this.values = values;
    this.results = results;
    this.resultStarts = sharedPlaces(results.map(({ at }) => at));
    this.feeds = sharedFeeds([...feeds.keys()]);
    this.feedWidths = sharedPlaces([...feeds.values()]);
    const readers = operations.filter(({ reads }) => reads).map(({ region }) => region);
    this.readers = readers.map(({ id }) => id);
    this.readings = sharedPlaces(
      readers.flatMap(({ start, width }) => Array.from({ length: width }, (_, part) => start + part)),
    );
    this.timed = timed;
    this.#regions = operations.map(({ region }) => region);
    this.#program = {
      code: new Int32Array(operations.length * INSTRUCTION_SIZE),
      steps: operations.map(() => undefined),
      tracks: [],
      parts: [],
      onFault: (index) => this.#flag(this.#regions[index]),
    };
    for (const [index, { step, inputs, tracks = [] }] of operations.entries()) {
      this.#setInstruction(index, step, step === OP.tracks ? this.#listTracks(tracks) : inputs);
    }
    const program = this.#program;
    program.code = sharedCode(program.code);
    program.tracks = sharedTracks(program.tracks);
    program.parts = sharedPlaces(program.parts);
    if (program.steps.every((step) => step === undefined)) program.steps = sharedBlanks(program.steps);
  }

  /** Runs every live node once. A node whose output is not finite is flagged and holds its last good value. */
  run(elapsed: number, time: number): void {
    const v = this.values;
    v[ELAPSED] = elapsed;
    v[TIME] = time;
    if (this.#flagged) this.#clearFlags();
    execute(this.#program, v);
  }

  #setInstruction(index: number, step: Step | Opcode, inputs: number[] = []): void {
    const { start, width } = this.#regions[index];
    const { code, steps } = this.#program;
    code.set(typeof step === 'number' ? [step, start, ...inputs] : [OP.call, start, width], index * INSTRUCTION_SIZE);
    if (typeof step !== 'number') steps[index] = step;
  }

  #listTracks(numbers: TrackNumber[]): [start: number, end: number] {
    const { tracks, parts } = this.#program;
    tracks.push(...numbers.map(({ values }) => values));
    this.#program.parts = parts.concat(numbers.map(({ part }) => part));
    return [tracks.length - numbers.length, tracks.length];
  }

  #flag({ start, width, stateSize }: NodeRegion): void {
    const v = this.values;
    const flag = start + 2 * width;
    v[flag] = 1;
    this.#flagged = true;
    for (let at = flag + 1; at <= flag + stateSize; at++) if (!Number.isFinite(v[at])) v[at] = 0;
  }

  #clearFlags(): void {
    for (let index = 0; index < this.#regions.length; index++) {
      const { start, width } = this.#regions[index];
      this.values[start + 2 * width] = 0;
    }
    this.#flagged = false;
  }

  /** Takes over the outputs and state of the nodes that both graphs share, so that an edit causes no jump. */
  inherit(previous: CompiledGraph): void {
    this.restore(previous.snapshot());
  }

  snapshot(): NodeSnapshot[] {
    return this.#regions.map(({ id, type, start, width, stateSize }) => {
      // Between runs the copy equals the outputs. Stored snapshots have it for every node.
      this.values.copyWithin(start + width, start, start + width);
      return { id, type, width, numbers: [...this.values.subarray(start, start + 2 * width + 1 + stateSize)] };
    });
  }

  /** Nodes that the snapshot does not fit keep what they have. */
  restore(nodes: readonly NodeSnapshot[]): void {
    const before = new Map(nodes.map((node) => [node.id, node]));
    this.#flagged = true;
    for (const { id, type, start, width, stateSize } of this.#regions) {
      const old = before.get(id);
      const fits = old?.type === type && old.width === width && old.numbers.length === 2 * width + 1 + stateSize;
      if (fits) this.values.set(old.numbers, start);
    }
  }

  /** Makes the nodes that read other traits or items give these values instead, laid out as `readings` is. */
  replaceReaders(values: Float64Array): void {
    Object.assign(this.#program, { code: this.#program.code.slice(), steps: [...this.#program.steps] });
    this.#regions.forEach(({ id, start, width }, index) => {
      if (!this.readers.includes(id)) return;
      const from = this.readings.indexOf(start);
      this.#setInstruction(index, (v) => {
        for (let part = 0; part < width; part++) v[start + part] = values[from + part];
      });
    });
  }

  /** Sets the first number of state of every node that recentres. Says whether there was one. */
  recentre(types: NodeTypes): boolean {
    const regions = this.#regions.filter(({ type, stateSize }) => stateSize > 0 && types.find(type)?.recentres);
    for (const { start, width } of regions) this.values[start + 2 * width + 1] = 1;
    return regions.length > 0;
  }

  /** The ids of the nodes that are holding a value because the new one was not finite. */
  faults(): string[] {
    return this.#regions.filter(({ start, width }) => this.values[start + 2 * width] === 1).map(({ id }) => id);
  }

  /** The present value of every wired output, by node and output. */
  readouts(): Record<string, Record<string, number[]>> {
    const read = ({ outputs }: NodeRegion): Record<string, number[]> =>
      Object.fromEntries(
        [...outputs].map(([name, { at, width }]) => [name, [...this.values.subarray(at, at + width)]]),
      );
    return Object.fromEntries(this.#regions.filter(({ id }) => id).map((region) => [region.id, read(region)]));
  }
}
