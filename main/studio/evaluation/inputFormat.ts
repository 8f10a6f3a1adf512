/**
 * What a take keeps so that it can be solved again. It is a recording of its own whose chunks are numbered in order:
 * a chunk with no samples is a note in JSON, and any other holds rows for the set-up before it.
 */
import type { NodeSnapshot } from '../../../core/graph/compiledGraph.ts';
import type { Graph } from '../../../core/graph/graph.ts';
import type { Item } from '../../../core/scene/item.ts';
import type { Chunk } from '../../../core/take/chunk.ts';
import type { TransportState } from './transport.ts';

/** A row is the clock's time, one of these, the tracks' values (NaN until heard), and then any readings. */
export const ROW = {
  /** A sample arrived. */
  sample: 0,
  /** The graph was run for another reason, such as an edit or the end of the take. */
  run: 1,
  /** Only where there are readings: a point of the grid, and the catching up before a sample. */
  grid: 2,
  advance: 3,
  /** A silent take was extended. The first number is then a timeline time. */
  hold: 4,
  /**
   * A sample that came late, at its true time, with NaN for the tracks of other devices. It did not go into the graph
   * so, and only putting the rows in their true order reads it.
   */
  late: 5,
  /** Added to the others when the value jumps. */
  stepped: 8,
  /** Added to a sample that late rows after it may replace. */
  doubtful: 16,
} as const;

/** A row's kind without what is added to it. */
export function plainKind(kind: number): number {
  return kind & (ROW.stepped - 1);
}

/** All that a trait's graph needs in order to go on from an instant exactly as it did. */
export interface Setup {
  clock: number;
  evaluatedAt: number;
  transport: TransportState;
  graph: Graph;
  nodes: NodeSnapshot[];
  /** The item's own values, and the keys of the channels that the graph does not drive. */
  own: Pick<Item, 'values' | 'envelopes'>;
  value: number[];
  driven: number;
  tracks: { device: string; track: string; width: number }[];
  trackValues: number[];
  /** The nodes that read other traits or items. Their outputs are kept at every run, as inputs of the graph. */
  readers: string[];
  /** Why it was taken. After `periodic` the graph simply went on. */
  cause: 'change' | 'recentre' | 'periodic';
  /** Whether the trait was being recorded, so that moving its item by hand did not move the graph. */
  recording?: boolean;
  /** When the graph stopped running, if it did before the next set-up. */
  until?: number;
}

/** How many outputs of readers each row of a segment holds. */
export function storedReadings({ readers, nodes }: Setup): number {
  return nodes.reduce((count, node) => count + (readers.includes(node.id) ? node.width : 0), 0);
}

/** How many numbers follow the time in each row of a segment. */
export function rowWidth(setup: Setup): number {
  return 1 + setup.trackValues.length + storedReadings(setup);
}

export interface Segment {
  setup: Setup;
  /** Encoded rows. */
  rows: Pick<Chunk, 'data' | 'samples'>[];
}

/** The stretch of the clock that became the take. */
export interface Span {
  from: number;
  /** Absent after a crash. */
  to?: number;
  /** The take's first time. Absent when the take lies where the timeline was. */
  start?: number;
}

export interface TakeInputs {
  segments: Segment[];
  span: Span;
  /** The graph that the take was solved with, if not those that ran at the time. */
  graph?: Graph;
  /** The take's last time. Absent after a crash. */
  end?: number;
}

type Summary = Partial<Omit<TakeInputs, 'segments' | 'span'>> & { span?: Partial<Span> };

/** A set-up leaves out the graph when it is that of the one before. */
type Note = { setup: Partial<Setup> } | Summary;

/** JSON would lose these, and the sign of a zero can change an angle. */
function isAwkward(value: unknown): boolean {
  return typeof value === 'number' && (!Number.isFinite(value) || Object.is(value, -0));
}

function holdsAwkward(value: unknown): boolean {
  return typeof value === 'object' && value !== null ? Object.values(value).some(holdsAwkward) : isAwkward(value);
}

function keepNumbers(_: string, value: unknown): unknown {
  return isAwkward(value) ? { $number: Object.is(value, -0) ? '-0' : String(value) } : value;
}

function restoreNumbers(_: string, value: unknown): unknown {
  return value && typeof value === 'object' && '$number' in value ? Number(value.$number) : value;
}

/** Turns set-ups and rows into the chunks of one recording. */
export class InputWriter {
  readonly recording: number;
  #chunks: Chunk[] = [];
  #count = 0;
  #graph: Graph | undefined;

  constructor(recording: number) {
    this.recording = recording;
  }

  setup(setup: Setup): void {
    this.#note({ setup: { ...setup, graph: this.#graph === setup.graph ? undefined : setup.graph } });
    this.#graph = setup.graph;
  }

  summary(summary: Summary): void {
    this.#note(summary);
  }

  rows({ data, samples }: Segment['rows'][number]): void {
    this.#chunks.push({ recording: this.recording, start: this.#count, end: this.#count++, samples, data });
  }

  /** The chunks made since the last call. */
  take(): Chunk[] {
    return this.#chunks.splice(0);
  }

  #note(note: Note): void {
    // A replacer makes writing several times slower, and a pass begins with a note for every trait.
    const json = JSON.stringify(note, holdsAwkward(note) ? keepNumbers : undefined);
    this.rows({ data: Buffer.from(json), samples: 0 });
  }
}

/** Undefined when nothing is stored, or when a chunk is missing from it. */
export function readInputs(chunks: Chunk[]): TakeInputs | undefined {
  const segments: Segment[] = [];
  const summary: Summary = {};
  for (const [index, chunk] of chunks.entries()) {
    if (chunk.start !== index) return undefined;
    const note =
      chunk.samples === 0 ? (JSON.parse(new TextDecoder().decode(chunk.data), restoreNumbers) as Note) : undefined;
    if (!note) segments.at(-1)?.rows.push(chunk);
    else if (!('setup' in note)) Object.assign(summary, note);
    else segments.push({ setup: { ...segments.at(-1)?.setup, ...note.setup } as Setup, rows: [] });
  }
  return segments.length > 0
    ? { ...summary, segments, span: { from: segments[0].setup.clock, ...summary.span } }
    : undefined;
}
