import { ELAPSED, TIME, type Step, type TrackFeed } from './nodeType.ts';

/** A node's stretch of the array: outputs, their last good copy, a fault flag, then state. */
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

export interface Operation {
  step: Step;
  region: NodeRegion;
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

/** A graph ready to run: a list of steps over one array, which is also a complete snapshot of its state. */
export class CompiledGraph {
  readonly values: Float64Array;
  readonly results: readonly GraphResult[];
  readonly feeds: readonly TrackFeed[];
  /** How many numbers it reads of each feed. */
  readonly feedWidths: readonly number[];
  /** The ids of the nodes that read other traits or items, and where all their outputs lie. */
  readonly readers: string[];
  readonly readings: readonly number[];
  /** Whether it must run as time passes, and not only when a sample arrives. */
  readonly timed: boolean;
  readonly #steps: Step[];
  readonly #regions: NodeRegion[];
  readonly #starts: Int32Array;
  readonly #widths: Int32Array;

  constructor(
    values: Float64Array,
    operations: Operation[],
    results: GraphResult[],
    feeds: Map<TrackFeed, number>,
    timed: boolean,
  ) {
    this.values = values;
    this.results = results;
    this.feeds = [...feeds.keys()];
    this.feedWidths = [...feeds.values()];
    const readers = operations.filter(({ reads }) => reads).map(({ region }) => region);
    this.readers = readers.map(({ id }) => id);
    this.readings = readers.flatMap(({ start, width }) => Array.from({ length: width }, (_, part) => start + part));
    this.timed = timed;
    this.#steps = operations.map(({ step }) => step);
    this.#regions = operations.map(({ region }) => region);
    this.#starts = Int32Array.from(this.#regions, (region) => region.start);
    this.#widths = Int32Array.from(this.#regions, (region) => region.width);
  }

  /** Runs every live node once. A node whose output is not finite is flagged and holds its last good value. */
  run(elapsed: number, time: number): void {
    const v = this.values;
    const steps = this.#steps;
    v[ELAPSED] = elapsed;
    v[TIME] = time;
    for (let index = 0; index < steps.length; index++) {
      steps[index](v);
      const start = this.#starts[index];
      const width = this.#widths[index];
      const end = start + width;
      let probe = 0;
      for (let at = start; at < end; at++) probe += v[at] * 0;
      if (probe === 0) {
        for (let at = start; at < end; at++) v[at + width] = v[at];
        v[end + width] = 0;
      } else {
        this.#hold(this.#regions[index]);
      }
    }
  }

  #hold({ start, width, stateSize }: NodeRegion): void {
    const v = this.values;
    const flag = start + 2 * width;
    v.copyWithin(start, start + width, flag);
    v[flag] = 1;
    for (let at = flag + 1; at <= flag + stateSize; at++) if (!Number.isFinite(v[at])) v[at] = 0;
  }

  /** Takes over the outputs and state of the nodes that both graphs share, so that an edit causes no jump. */
  inherit(previous: CompiledGraph): void {
    this.restore(previous.snapshot());
  }

  snapshot(): NodeSnapshot[] {
    return this.#regions.map(({ id, type, start, width, stateSize }) => {
      return { id, type, width, numbers: [...this.values.subarray(start, start + 2 * width + 1 + stateSize)] };
    });
  }

  /** Nodes that the snapshot does not fit keep what they have. */
  restore(nodes: readonly NodeSnapshot[]): void {
    const before = new Map(nodes.map((node) => [node.id, node]));
    for (const { id, type, start, width, stateSize } of this.#regions) {
      const old = before.get(id);
      const fits = old?.type === type && old.width === width && old.numbers.length === 2 * width + 1 + stateSize;
      if (fits) this.values.set(old.numbers, start);
    }
  }

  /** Makes the nodes that read other traits or items give these values instead, laid out as `readings` is. */
  replaceReaders(values: Float64Array): void {
    this.#regions.forEach(({ id, start, width }, index) => {
      if (!this.readers.includes(id)) return;
      const from = this.readings.indexOf(start);
      this.#steps[index] = (v) => {
        for (let part = 0; part < width; part++) v[start + part] = values[from + part];
      };
    });
  }

  /** Sets the first number of state of every node of a wanted type. Says whether there was one. */
  raiseFlags(wanted: (type: string) => boolean): boolean {
    const regions = this.#regions.filter(({ type, stateSize }) => stateSize > 0 && wanted(type));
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
