import type { DeviceSample } from '../../../core/devices/sample.ts';
import type { CompiledGraph } from '../../../core/graph/compiledGraph.ts';
import { encodeChunk, type Chunk } from '../../../core/take/chunk.ts';
import { Samples } from '../../../core/take/samples.ts';
import { trackIn } from './feeds.ts';
import { ROW, type Segment, type Setup } from './inputFormat.ts';

export interface InputSink {
  setup(setup: Setup): void;
  rows(rows: Segment['rows'][number]): void;
}

/** Packs the values of a graph's tracks from `row[at]` on, and returns where they end. */
export function packTracks(graph: CompiledGraph, row: Float64Array, from: number): number {
  let at = from;
  for (let index = 0; index < graph.feeds.length; index++) {
    const { values, heard } = graph.feeds[index];
    for (let part = 0; part < graph.feedWidths[index]; part++) row[at++] = heard ? values[part] : NaN;
  }
  return at;
}

/** One reader of an `InputLog`. */
export interface LogTap {
  /** Starts a segment. The rows that follow are for this graph. */
  begin(setup: Setup, graph: CompiledGraph): void;
  /** Hands the rows that it has not had yet to its sink. */
  drain(): void;
  /** Adds a row that the other taps do not get. */
  addOwn(clock: number, kind: number): void;
  /** Drains it for the last time. */
  close(): void;
}

interface Reader {
  sink: InputSink;
  /** The first row that it has not had. */
  next: number;
}

/** By the tracks that they are of. */
const lastEncoded = new WeakMap<object, { rows: Samples; chunk: Chunk }>();

/** Traits that read the same tracks mostly log the same rows, which are then encoded once. */
function encodeRows({ feeds }: CompiledGraph, samples: Samples, first: number): Chunk {
  const last = lastEncoded.get(feeds);
  if (last?.rows.equals(samples, first)) return last.chunk;
  const rows = last?.rows.width === samples.width ? last.rows : new Samples(samples.width);
  rows.copy(samples, first);
  const chunk = encodeChunk(0, rows);
  lastEncoded.set(feeds, { rows, chunk });
  return chunk;
}

const NO_ROWS = new Samples(1, 1);

/**
 * Notes what goes into a graph each time that it runs, while anything taps it. A take and the rehearsal share the rows,
 * and adding one allocates nothing.
 */
export class InputLog {
  readonly #readers = new Set<Reader>();
  #graph: CompiledGraph | undefined;
  #rows = NO_ROWS;

  /** The sink hears nothing until the tap's first segment begins. */
  tap(sink: InputSink): LogTap {
    const reader = { sink, next: 0 };
    return {
      begin: (setup, graph) => this.#begin(reader, setup, graph),
      drain: () => this.#drain(reader),
      addOwn: (clock, kind) => {
        if (!this.#graph || !this.#readers.has(reader)) return;
        this.#drain(reader);
        this.add(clock, kind);
        this.#hand(reader, this.#rows.count - 1);
        this.#rows.count--;
      },
      close: () => {
        this.#drain(reader);
        this.#readers.delete(reader);
        if (this.#readers.size === 0) [this.#graph, this.#rows] = [undefined, NO_ROWS];
      },
    };
  }

  /** The grid can be worked out again, unless the graph reads other traits or items as it runs. */
  add(clock: number, kind: number): void {
    const graph = this.#graph;
    if (!graph || ((kind === ROW.grid || kind === ROW.advance) && graph.readings.length === 0)) return;
    const first = this.#rows.open(clock);
    const { rows } = this.#rows;
    rows[first] = kind;
    const at = packTracks(graph, rows, first + 1);
    for (let index = 0; index < graph.readings.length; index++) rows[at + index] = graph.values[graph.readings[index]];
  }

  /** Notes where a sample that came late belongs. */
  addLate(sample: DeviceSample): void {
    const graph = this.#graph;
    if (!graph) return;
    const row = new Float64Array(this.#rows.width).fill(NaN);
    row[0] = ROW.late;
    let at = 1;
    graph.feeds.forEach(({ device, track }, index) => {
      const width = graph.feedWidths[index];
      row.set(trackIn(sample, device, track)?.slice(0, width) ?? [], at);
      at += width;
    });
    this.#rows.push(sample.time, row);
  }

  #begin(reader: Reader, setup: Setup, graph: CompiledGraph): void {
    const width = 1 + setup.trackValues.length + graph.readings.length;
    if (this.#rows === NO_ROWS || width !== this.#rows.width) {
      for (const other of this.#readers) this.#drain(other);
      this.#rows = new Samples(width);
    }
    this.#drain(reader);
    reader.sink.setup(setup);
    reader.next = this.#rows.count;
    this.#readers.add(reader);
    this.#graph = graph;
  }

  #drain(reader: Reader): void {
    const rows = this.#rows;
    if (!this.#readers.has(reader) || reader.next === rows.count) return;
    this.#hand(reader, reader.next);
    reader.next = rows.count;
    let done = rows.count;
    for (const { next } of this.#readers) done = Math.min(done, next);
    if (done === 0) return;
    rows.dropFirst(done);
    for (const other of this.#readers) other.next -= done;
  }

  #hand({ sink }: Reader, first: number): void {
    sink.rows(encodeRows(this.#graph as CompiledGraph, this.#rows, first));
  }
}
