import { nameKey } from '../../../core/base/names.ts';
import type { DeviceSample } from '../../../core/devices/sample.ts';
import type { TrackFeed } from '../../../core/graph/nodeType.ts';
import { decodeChunk } from '../../../core/take/chunk.ts';
import { Samples } from '../../../core/take/samples.ts';
import { trackIn } from './feeds.ts';
import { plainKind, ROW, rowWidth, type Segment, type Setup } from './inputFormat.ts';

/** Something that goes into a graph. */
export interface InputEvent {
  clock: number;
  /** `ROW.sample`, `ROW.run` or `ROW.late`. */
  kind: number;
  stepped: boolean;
  /** Present where a segment begins. */
  setup?: Setup;
  /** What it changes. */
  tracks: [feed: TrackFeed, values: ArrayLike<number>][];
}

interface Row {
  /** Counts set-ups and rows in the order of the log. */
  place: number;
  clock: number;
  kind: number;
  setup?: Setup;
  tracks: InputEvent['tracks'];
}

/** For rows at rising places: the earliest time that any late sample after the row belongs at. */
class Lookahead {
  readonly #places: number[];
  readonly #earliest: number[];
  #next = 0;

  constructor(late: readonly Row[]) {
    this.#places = late.map(({ place }) => place);
    this.#earliest = late.map(({ clock }) => clock);
    for (let at = late.length - 2; at >= 0; at--)
      this.#earliest[at] = Math.min(this.#earliest[at], this.#earliest[at + 1]);
  }

  /** Whether the row was written without a sample that it should have had. */
  outdates({ place, clock }: Row): boolean {
    while (this.#places[this.#next] <= place) this.#next++;
    return this.#earliest[this.#next] <= clock;
  }
}

/** Reads a trait's log as it would have been if every sample had come on time. */
export class TrueOrder {
  readonly #segments: readonly Segment[];
  readonly #feeds = new Map<string, TrackFeed>();
  readonly #late: Row[] = [];

  constructor(segments: readonly Segment[]) {
    this.#segments = segments;
  }

  feed(device: string, track: string): TrackFeed {
    const key = `${nameKey(device)}\0${track}`;
    const feed = this.#feeds.get(key) ?? { device, track, values: new Float64Array(3), heard: false };
    this.#feeds.set(key, feed);
    return feed;
  }

  /**
   * Call it first. It finds the late samples that came from a time on: earlier ones stay as they were seen, since the
   * performer set out from what they gave. `after` came when the log was closed. It yields now and then, for other work.
   */
  *gather(since: number, after: readonly DeviceSample[]): Generator<void> {
    let reached = -Infinity;
    for (const rows of this.#chunks((kind) => kind === ROW.late)) {
      for (const row of rows) {
        if (row.kind !== ROW.late) reached = Math.max(reached, row.clock);
        else if (reached >= since) this.#late.push(row);
      }
      yield;
    }
    for (const sample of after) {
      const tracks = [...this.#feeds.values()].flatMap((feed): Row['tracks'] => {
        const values = trackIn(sample, feed.device, feed.track);
        return values ? [[feed, values]] : [];
      });
      this.#late.push({ place: Infinity, clock: sample.time, kind: ROW.late, tracks });
    }
  }

  /** In rising time. Apply each before asking for the next. */
  *events(): Generator<InputEvent, void> {
    const anyLate = new Lookahead(this.#late);
    const lateOf = new Map(
      [...this.#feeds.values()].map((feed) => [
        feed,
        new Lookahead(this.#late.filter(({ tracks }) => tracks.some(([of]) => of === feed))),
      ]),
    );
    const late = this.#late.toSorted((a, b) => a.clock - b.clock);
    let next = 0;
    let clock = -Infinity;
    let stepped = false;
    for (const rows of this.#chunks((kind) => kind === ROW.sample || kind === ROW.run)) {
      for (const row of rows) {
        const kind = plainKind(row.kind);
        if (kind !== ROW.sample && kind !== ROW.run) continue;
        for (; late[next]?.clock <= row.clock; next++)
          yield { ...late[next], clock: (clock = Math.max(clock, late[next].clock)), stepped };
        if (!row.setup) stepped = (row.kind & ROW.stepped) !== 0;
        const tracks = row.tracks.filter(([feed]) => !lateOf.get(feed)?.outdates(row));
        if (row.kind & ROW.doubtful && anyLate.outdates(row) && !tracks.some(changes)) continue;
        yield { clock: (clock = Math.max(clock, row.clock)), kind, stepped, setup: row.setup, tracks };
      }
    }
    for (const row of late.slice(next)) yield { ...row, clock: Math.max(clock, row.clock), stepped };
  }

  /** The log a piece at a time. Only set-ups and rows of a wanted kind have their tracks read. */
  *#chunks(wanted: (kind: number) => boolean): Generator<Row[]> {
    let place = 0;
    for (const { setup, rows } of this.#segments) {
      const feeds = setup.tracks.map(({ device, track }) => this.feed(device, track));
      const tracksAt = (values: Float64Array, from: number): Row['tracks'] => {
        const tracks: Row['tracks'] = [];
        for (let index = 0, at = from; index < feeds.length; at += setup.tracks[index++].width) {
          if (!Number.isNaN(values[at]))
            tracks.push([feeds[index], values.subarray(at, at + setup.tracks[index].width)]);
        }
        return tracks;
      };
      yield [
        {
          place: place++,
          clock: setup.clock,
          kind: ROW.run,
          setup,
          tracks: tracksAt(Float64Array.from(setup.trackValues), 0),
        },
      ];
      for (const { data, samples: count } of rows) {
        const samples = new Samples(rowWidth(setup), count);
        decodeChunk(data, samples);
        const read: Row[] = [];
        for (let at = 0; at < samples.count * samples.stride; at += samples.stride) {
          const [clock, kind] = [samples.rows[at], samples.rows[at + 1]];
          // The first number of a hold is not the clock's time.
          if (kind === ROW.hold) continue;
          read.push({
            place: place++,
            clock,
            kind,
            tracks: wanted(plainKind(kind)) ? tracksAt(samples.rows, at + 2) : [],
          });
        }
        yield read;
      }
    }
  }
}

function changes([feed, values]: InputEvent['tracks'][number]): boolean {
  return !feed.heard || Array.from(values).some((value, part) => value !== feed.values[part]);
}

export function applyTracks({ tracks }: InputEvent): void {
  for (const [feed, values] of tracks) {
    for (let part = 0; part < 3; part++) feed.values[part] = values[values.length === 1 ? 0 : part];
    feed.heard = true;
  }
}
