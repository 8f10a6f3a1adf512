import { crc32 } from 'node:zlib';
import type { Database, Statement } from 'better-sqlite3';
import { messageOf } from '../../core/errors.ts';
import type { Chunk } from '../../core/take/chunk.ts';
import type { ChunkSource } from '../../core/take/takeReader.ts';

/** Reads stored samples. What cannot be read is reported and left out. */
export class ChunkTable implements ChunkSource {
  readonly #from: Statement;
  readonly #onDamage: (detail: string) => void;

  constructor(db: Database, onDamage: (detail: string) => void) {
    this.#onDamage = onDamage;
    this.#from = db.prepare(`
      SELECT recording, start, end, samples, crc, data FROM chunks
      WHERE recording = :recording
        AND start >= coalesce((SELECT max(start) FROM chunks WHERE recording = :recording AND start <= :time), :time)
      ORDER BY start`);
  }

  chunksFrom(recording: number, time: number, limit: number): Chunk[] {
    const chunks: Chunk[] = [];
    let damage: string | undefined;
    try {
      for (const chunk of this.#from.iterate({ recording, time }) as Iterable<Chunk & { crc: number }>) {
        if (crc32(chunk.data) !== chunk.crc)
          damage = `a take's samples at ${chunk.start.toFixed(2)} s fail their checksum`;
        else if (chunks.push(chunk) === limit) break;
      }
    } catch (error) {
      damage = messageOf(error);
    }
    if (damage) this.#onDamage(damage);
    return chunks;
  }
}
