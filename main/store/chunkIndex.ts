/**
 * `chunk_index` finds a recording's chunks by time, and is kept by hand so that it can lag behind. An index of SQLite's
 * would have a page rewritten for every recording in every batch, which in a long take is many times the samples' size.
 * `index_mark.through` is the id up to which it covers every chunk. Of each recording it may cover some more, in order.
 */
import type { Database } from 'better-sqlite3';
import { formatOf } from './migrations.ts';

export const NOT_INDEXED = 'id > coalesce((SELECT through FROM index_mark), 0)';

/** Format 1 has an ordinary index, which never lags. */
export function indexLags(db: Database): boolean {
  return formatOf(db) > 1;
}

/** What to select `recording`, `start` and `chunk` from, in any format. */
export function indexOf(db: Database): string {
  return indexLags(db) ? 'chunk_index' : '(SELECT recording, start, rowid AS chunk FROM chunks)';
}

/** Brings the index up to date. Of a chunk that was stored twice, one is removed. */
export function indexer(db: Database): () => void {
  const count = db.prepare('SELECT (SELECT max(id) FROM chunks) - through FROM index_mark').pluck();
  const enter = db.prepare(`
    INSERT OR IGNORE INTO chunk_index (recording, start, chunk)
    SELECT recording, start, id FROM chunks WHERE ${NOT_INDEXED} ORDER BY recording, start`);
  const dropRepeats = db.prepare(`
    DELETE FROM chunks WHERE ${NOT_INDEXED}
    AND id != (SELECT chunk FROM chunk_index WHERE recording = chunks.recording AND start = chunks.start)`);
  const mark = db.prepare('UPDATE index_mark SET through = coalesce((SELECT max(id) FROM chunks), 0)');
  return db.transaction(() => {
    if (enter.run().changes < (count.get() as number)) dropRepeats.run();
    mark.run();
  });
}

export function dropRecordings(db: Database, recordings: number[]): void {
  const index = indexer(db);
  const dropChunks = db.prepare(`
    DELETE FROM chunks WHERE recording = :recording
    AND id IN (SELECT chunk FROM chunk_index WHERE recording = :recording)`);
  const dropEntries = db.prepare('DELETE FROM chunk_index WHERE recording = :recording');
  db.transaction(() => {
    index();
    for (const recording of recordings) for (const drop of [dropChunks, dropEntries]) drop.run({ recording });
    // The highest ids will be given out again, so the mark must come down with them.
    index();
  })();
}
