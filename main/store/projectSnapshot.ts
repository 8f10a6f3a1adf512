import type { Database } from 'better-sqlite3';
import { withChanges } from '../../core/project/changes.ts';
import type { Project } from '../../core/project/project.ts';
import { ChunkTable } from './chunkTable.ts';
import { damaged, explain, openForReading, openingChanges, readProject } from './projectFile.ts';

export interface ProjectSnapshot extends Disposable {
  project: Project;
  db: Database;
  /** Throws on damage: work on a snapshot must not pass over it. */
  chunks: ChunkTable;
}

/** A project as it is at this moment, read without changing or claiming it. A studio may have it open. */
export function openSnapshot(path: string): ProjectSnapshot {
  const db = openForReading(path);
  try {
    db.exec('BEGIN');
    const stored = readProject(db, path);
    const chunks = new ChunkTable(db, (detail) => {
      throw damaged(path, detail);
    });
    const project = withChanges(stored, openingChanges(chunks, stored));
    return { project, db, chunks, [Symbol.dispose]: () => db.close() };
  } catch (error) {
    db.close();
    throw explain(path, error);
  }
}
