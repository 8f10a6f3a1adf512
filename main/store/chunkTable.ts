import { crc32 } from 'node:zlib';
import type { Database, Statement } from 'better-sqlite3';
import { messageOf } from '../../core/base/errors.ts';
import type { Take } from '../../core/project/project.ts';
import type { Chunk } from '../../core/take/chunk.ts';
import { followedBy, type ChunkSource } from '../../core/take/chunkSource.ts';
import { indexLags, indexOf, NOT_INDEXED } from './chunkIndex.ts';

type Row = Chunk & { crc: number };
type Extent = Pick<Take, 'start' | 'end' | 'samples'>;

function checked(row: Row | undefined, start: number): Chunk {
  if (row && crc32(row.data) === row.crc) return row;
  throw new Error(`a take's samples at ${start.toFixed(2)} s ${row ? 'fail their checksum' : 'are missing'}`);
}

/** By recording and in order. A chunk that was stored twice is given once. */
function readUnindexed(db: Database): Map<number, Row[]> {
  const query = db.prepare(`
    SELECT recording, start, end, samples, crc, data FROM chunks WHERE id IN (
      SELECT min(id) FROM chunks AS new WHERE ${NOT_INDEXED}
      AND NOT EXISTS (SELECT 1 FROM chunk_index WHERE recording = new.recording AND start = new.start)
      GROUP BY recording, start)`);
  const rows = (query.all() as Row[]).sort((a, b) => a.start - b.start);
  return Map.groupBy(rows, (row) => row.recording);
}

/**
 * Reads stored samples: all that the index covers, and the rest as they were when this was made.
 * What cannot be read is reported and left out.
 */
export class ChunkTable implements ChunkSource {
  readonly #entries: Statement;
  readonly #row: Statement;
  readonly #extent: Statement;
  readonly #unindexed: Map<number, Row[]> = new Map();
  readonly #onDamage: (detail: string) => void;

  constructor(db: Database, onDamage: (detail: string) => void) {
    const index = indexOf(db);
    this.#onDamage = onDamage;
    this.#entries = db.prepare(`
      SELECT recording, start, chunk FROM ${index}
      WHERE recording = :recording
        AND start >= coalesce((SELECT max(start) FROM ${index} WHERE recording = :recording AND start <= :time), :time)
      ORDER BY start`);
    this.#row = db.prepare(`
      SELECT recording, start, end, samples, crc, data FROM chunks
      WHERE rowid = :chunk AND recording = :recording AND start = :start`);
    this.#extent = db.prepare(`
      SELECT min(start) AS start, max(end) AS end, total(samples) AS samples FROM chunks
      WHERE rowid IN (SELECT chunk FROM ${index} WHERE recording = ?)`);
    try {
      if (indexLags(db)) this.#unindexed = readUnindexed(db);
    } catch (error) {
      onDamage(messageOf(error));
    }
  }

  chunksFrom(recording: number, time: number, limit: number): Chunk[] {
    let damage: string | undefined;
    const attempt = <T>(read: () => T): T | undefined => {
      try {
        return read();
      } catch (error) {
        damage = messageOf(error);
        return undefined;
      }
    };
    const found: Chunk[] = [];
    attempt(() => {
      // Each chunk is fetched by itself, so that a damaged page does not hide those after it.
      for (const entry of this.#entries.iterate({ recording, time }) as Iterable<{ start: number }>) {
        const chunk = attempt(() => checked(this.#row.get(entry) as Row | undefined, entry.start));
        if (chunk && found.push(chunk) === limit) break;
      }
    });
    const unindexed = (): Row[] =>
      this.#unindexed.get(recording)?.filter((row) => attempt(() => checked(row, row.start))) ?? [];
    const chunks = followedBy(found, unindexed, time, limit);
    if (damage) this.#onDamage(damage);
    return chunks;
  }

  /** Undefined for a recording with no samples. */
  extent(recording: number | null): Extent | undefined {
    if (recording === null) return undefined;
    const found = this.#extent.get(recording) as Extent;
    const parts = [found, ...(this.#unindexed.get(recording) ?? [])].filter(({ samples }) => samples > 0);
    if (parts.length === 0) return undefined;
    const samples = parts.reduce((sum, part) => sum + part.samples, 0);
    return { start: parts[0].start, end: parts[parts.length - 1].end, samples };
  }
}
