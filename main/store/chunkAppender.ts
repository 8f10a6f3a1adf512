import { crc32 } from 'node:zlib';
import type { Database, Statement } from 'better-sqlite3';
import type { Chunk } from '../../core/take/chunk.ts';

/** Running a statement costs about as much as storing a small chunk does, so one stores up to this many. */
const ROWS_AT_ONCE = 32;

/** Stores chunks in order, each with its checksum. The index is left behind. */
export function chunkAppender(db: Database): (chunks: Chunk[]) => void {
  const byRows: Statement[] = [];
  // The caller's transaction undoes a failure, so `OR FAIL` spares SQLite a journal for each statement.
  const prepare = (rows: number): Statement =>
    db.prepare(`
      INSERT OR FAIL INTO chunks (recording, start, end, samples, crc, data)
      VALUES ${new Array<string>(rows).fill('(?, ?, ?, ?, ?, ?)').join()}`);
  return (chunks) => {
    for (let first = 0; first < chunks.length; first += ROWS_AT_ONCE) {
      const group = chunks.slice(first, first + ROWS_AT_ONCE);
      const values: unknown[] = [];
      for (const { recording, start, end, samples, data } of group) {
        values.push(recording, start, end, samples, crc32(data), data);
      }
      (byRows[group.length] ??= prepare(group.length)).run(...values);
    }
  };
}
