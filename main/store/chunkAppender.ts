import { crc32 } from 'node:zlib';
import type { Database } from 'better-sqlite3';
import type { Chunk } from '../../core/take/chunk.ts';
import { rowInserter, ROWS_AT_ONCE } from './rowInserter.ts';

const COLUMNS = ['recording', 'start', 'end', 'samples', 'crc', 'data'];

/** Stores chunks in order, each with its checksum, and holds on to few at a time. The index is left behind. */
export function chunkAppender(db: Database): (chunks: Iterable<Chunk>) => void {
  // The caller's transaction undoes a failure, so `OR FAIL` spares SQLite a journal for each statement.
  const insert = rowInserter(db, 'INSERT OR FAIL INTO chunks', COLUMNS);
  return (chunks) => {
    const values: unknown[] = [];
    for (const { recording, start, end, samples, data } of chunks) {
      const full = values.push(recording, start, end, samples, crc32(data), data) === ROWS_AT_ONCE * COLUMNS.length;
      if (full) insert(values.splice(0));
    }
    insert(values);
  };
}
