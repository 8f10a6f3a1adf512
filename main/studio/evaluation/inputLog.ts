import type { DeviceSample } from '../../../core/devices/sample.ts';
import type { CompiledGraph } from '../../../core/graph/compiledGraph.ts';
import { encodeChunk } from '../../../core/take/chunk.ts';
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

/** Notes what goes into a graph each time that it runs. Adding a row allocates nothing. */
export class InputLog {
  readonly #sink: InputSink;
  #graph: CompiledGraph | undefined;
  #pending = new Samples(1);

  constructor(sink: InputSink) {
    this.#sink = sink;
  }

  /** Starts a segment. The rows that follow are for this graph. */
  begin(setup: Setup, graph: CompiledGraph): void {
    this.drain();
    this.#sink.setup(setup);
    this.#graph = graph;
    const width = 1 + setup.trackValues.length + graph.readings.length;
    if (width !== this.#pending.width) this.#pending = new Samples(width);
  }

  /** The grid can be worked out again, unless the graph reads other traits or items as it runs. */
  add(clock: number, kind: number): void {
    const graph = this.#graph;
    if (!graph || ((kind === ROW.grid || kind === ROW.advance) && graph.readings.length === 0)) return;
    const first = this.#pending.open(clock);
    const { rows } = this.#pending;
    rows[first] = kind;
    const at = packTracks(graph, rows, first + 1);
    for (let index = 0; index < graph.readings.length; index++) rows[at + index] = graph.values[graph.readings[index]];
  }

  /** Notes where a sample that came late belongs. */
  addLate(sample: DeviceSample): void {
    const graph = this.#graph;
    if (!graph) return;
    const row = new Float64Array(this.#pending.width).fill(NaN);
    row[0] = ROW.late;
    let at = 1;
    graph.feeds.forEach(({ device, track }, index) => {
      const width = graph.feedWidths[index];
      row.set(trackIn(sample, device, track)?.slice(0, width) ?? [], at);
      at += width;
    });
    this.#pending.push(sample.time, row);
  }

  drain(): void {
    if (this.#pending.count === 0) return;
    this.#sink.rows(encodeChunk(0, this.#pending));
    this.#pending.count = 0;
  }
}
