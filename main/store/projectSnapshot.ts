import Sqlite from 'better-sqlite3';
import { withChanges } from '../../core/project/changes.ts';
import type { Project } from '../../core/project/project.ts';
import { ChunkTable } from './chunkTable.ts';
import { FORMAT_VERSION, formatOf, migrate } from './migrations.ts';
import { damaged, explain, openForReading, readProject, recoverTakes } from './projectFile.ts';

export interface ProjectSnapshot extends Disposable {
  project: Project;
  db: Sqlite.Database;
  /** Throws on damage: work on a snapshot must not pass over it. */
  chunks: ChunkTable;
}

/** A project as it is at this moment, read without changing or claiming it. A studio may have it open. */
export function openSnapshot(path: string): ProjectSnapshot {
  let db = openForReading(path);
  try {
    if (formatOf(db) < FORMAT_VERSION) {
      const image = db.serialize();
      db.close();
      // The header must not ask for a write-ahead log, which a database in memory cannot have.
      image[18] = image[19] = 1;
      db = new Sqlite(image);
      migrate(db);
    }
    db.exec('BEGIN');
    const stored = readProject(db, path);
    const chunks = new ChunkTable(db, (detail) => {
      throw damaged(path, detail);
    });
    return { project: withChanges(stored, recoverTakes(db, stored)), db, chunks, [Symbol.dispose]: () => db.close() };
  } catch (error) {
    db.close();
    throw explain(path, error);
  }
}
