import type { Database } from 'better-sqlite3';

/** "BKLT" in the SQLite header marks a project. */
export const APPLICATION_ID = 0x424b4c54;

/**
 * Entry n takes a file from format n to n + 1. A released entry never changes. Exports and merges read a file without
 * upgrading it, so `readProject` and `ChunkTable` must go on reading every format.
 */
const MIGRATIONS: readonly ((db: Database) => void)[] = [
  (db) =>
    db.exec(`
      CREATE TABLE documents (
        part TEXT NOT NULL,
        id TEXT NOT NULL,
        json TEXT NOT NULL,
        PRIMARY KEY (part, id)
      ) STRICT;
      CREATE TABLE chunks (
        recording INTEGER NOT NULL,
        start REAL NOT NULL,
        end REAL NOT NULL,
        samples INTEGER NOT NULL,
        crc INTEGER NOT NULL,
        data BLOB NOT NULL
      ) STRICT;
      CREATE UNIQUE INDEX chunks_by_time ON chunks (recording, start);
      CREATE TABLE assets (
        id TEXT PRIMARY KEY,
        data BLOB NOT NULL
      ) STRICT;
    `),
  (db) => {
    db.exec(`
      DROP INDEX chunks_by_time;
      ALTER TABLE chunks RENAME TO old_chunks;
      CREATE TABLE chunks (
        id INTEGER PRIMARY KEY,
        recording INTEGER NOT NULL,
        start REAL NOT NULL,
        end REAL NOT NULL,
        samples INTEGER NOT NULL,
        crc INTEGER NOT NULL,
        data BLOB NOT NULL
      ) STRICT;
      CREATE TABLE chunk_index (
        recording INTEGER NOT NULL,
        start REAL NOT NULL,
        chunk INTEGER NOT NULL,
        PRIMARY KEY (recording, start)
      ) STRICT, WITHOUT ROWID;
      CREATE TABLE index_mark (through INTEGER NOT NULL) STRICT;
    `);
    // A slice at a time, each into the pages that the last one left, or the file would double.
    const copy = db.prepare('INSERT INTO chunks SELECT rowid, * FROM old_chunks ORDER BY rowid LIMIT 2000');
    const remove = db.prepare('DELETE FROM old_chunks WHERE rowid <= (SELECT max(id) FROM chunks)');
    while (copy.run().changes > 0) remove.run();
    db.exec(`
      DROP TABLE old_chunks;
      INSERT INTO chunk_index SELECT recording, start, id FROM chunks ORDER BY recording, start;
      INSERT INTO index_mark SELECT coalesce(max(id), 0) FROM chunks;
    `);
  },
  // Passes and recipes, which an older release would drop, and chunks with bends, which it would misread.
  // The tables stay; `openingChanges` groups the takes.
  () => {},
];

/** For new files. SQLite makes two system calls for each page that it logs, so small pages slow recording down. */
const PAGE_BYTES = 16_384;

export const FORMAT_VERSION = MIGRATIONS.length;

export function formatOf(db: Database): number {
  return db.pragma('user_version', { simple: true }) as number;
}

/** All steps happen or none does. */
export function migrate(db: Database): void {
  const from = formatOf(db);
  if (from === FORMAT_VERSION) return;
  if (from === 0) db.pragma(`page_size = ${PAGE_BYTES}`);
  db.transaction(() => {
    for (const step of MIGRATIONS.slice(from)) step(db);
    db.pragma(`application_id = ${APPLICATION_ID}`);
    db.pragma(`user_version = ${FORMAT_VERSION}`);
  })();
}
