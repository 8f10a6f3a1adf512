import type { Database } from 'better-sqlite3';

/** "BKLT" in the SQLite header marks a project. */
export const APPLICATION_ID = 0x424b4c54;

/** Entry n takes a file from format n to n + 1. A released entry never changes. */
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
];

export const FORMAT_VERSION = MIGRATIONS.length;

export function formatOf(db: Database): number {
  return db.pragma('user_version', { simple: true }) as number;
}

/** All steps happen or none does. */
export function migrate(db: Database): void {
  const from = formatOf(db);
  if (from === FORMAT_VERSION) return;
  db.transaction(() => {
    for (const step of MIGRATIONS.slice(from)) step(db);
    db.pragma(`application_id = ${APPLICATION_ID}`);
    db.pragma(`user_version = ${FORMAT_VERSION}`);
  })();
}
