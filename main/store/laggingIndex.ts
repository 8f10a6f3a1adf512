import type { Database } from 'better-sqlite3';
import type { Chunk } from '../../core/take/chunk.ts';
import { rowInserter } from './rowInserter.ts';

/** At least what a chunk costs in `RecentChunks` besides its data. */
const CHUNK_BYTES = 64;
/** Moving the mark costs a page too, so it is not done for fewer recordings unless one is overdue. */
const TURNS_AT_ONCE = 16;

/**
 * How far the index may lag behind so many recordings. Catching up rewrites a page for each, so it waits until each has
 * about two pages of samples.
 */
export function maxUnindexedBytes(recordings: number): number {
  return Math.min(Math.max(12 * 2 ** 20, recordings * 2 ** 15), 64 * 2 ** 20);
}

interface Waiting {
  /** How many bytes had been stored before its first chunk. */
  since: number;
  /** For each chunk: its recording, start and id. */
  entries: number[];
}

/** Indexes the chunks of takes under way a few recordings at a time, so that no one transaction is long. */
export class LaggingIndex {
  readonly #enter: (entries: readonly unknown[]) => number;
  readonly #dropIfRepeat: (id: number) => void;
  readonly #mark: (through: number) => void;
  /** By recording, the longest waiting first. */
  readonly #waiting = new Map<number, Waiting>();
  #stored = 0;
  /** How many recordings' turns have come. */
  #turns = 0;

  /** The index must not lag at first. */
  constructor(db: Database) {
    this.#enter = rowInserter(db, 'INSERT OR IGNORE INTO chunk_index', ['recording', 'start', 'chunk']);
    const drop = db.prepare(`
      DELETE FROM chunks WHERE id = ?
      AND id != (SELECT chunk FROM chunk_index WHERE recording = chunks.recording AND start = chunks.start)`);
    const mark = db.prepare('UPDATE index_mark SET through = coalesce(?, (SELECT max(id) FROM chunks), 0)');
    this.#dropIfRepeat = (id) => void drop.run(id);
    this.#mark = (through) => void mark.run(Number.isFinite(through) ? through : null);
  }

  /** Takes note of chunks that have been stored under ids that rise from `firstId`, and indexes its share, or all. */
  advance(chunks: Iterable<Chunk>, firstId: number, all: boolean): void {
    const before = this.#stored;
    let id = firstId;
    for (const { recording, start, data } of chunks) {
      let waiting = this.#waiting.get(recording);
      if (!waiting) this.#waiting.set(recording, (waiting = { since: this.#stored, entries: [] }));
      waiting.entries.push(recording, start, id++);
      this.#stored += data.length + CHUNK_BYTES;
    }
    const { size } = this.#waiting;
    const most = maxUnindexedBytes(size);
    this.#turns += (size * (this.#stored - before)) / most;
    const [oldest] = this.#waiting.values();
    if (size === 0 || (!all && this.#turns < TURNS_AT_ONCE && this.#stored - oldest.since <= most)) return;
    const due: number[][] = [];
    let through = Infinity;
    for (const [recording, { since, entries }] of this.#waiting) {
      if (!all && this.#turns < 1 && this.#stored - since <= most) {
        through = entries[2] - 1;
        break;
      }
      this.#turns = Math.max(0, this.#turns - 1);
      this.#waiting.delete(recording);
      due.push(entries);
    }
    for (const entries of due) {
      if (this.#enter(entries) === entries.length / 3) continue;
      for (let at = 2; at < entries.length; at += 3) this.#dropIfRepeat(entries[at]);
    }
    this.#mark(through);
  }
}
