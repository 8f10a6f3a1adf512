import type { Database } from 'better-sqlite3';
import type { AssetSource } from '../../core/model/rig.ts';
import { withChanges } from '../../core/project/changes.ts';
import type { Project } from '../../core/project/project.ts';
import type { ChunkSource } from '../../core/take/chunkSource.ts';
import { readAsset } from './batch.ts';
import { ChunkTable } from './chunkTable.ts';
import { damaged, explain, openForReading, openingChanges, readProject } from './projectFile.ts';

export interface ProjectSnapshot extends Disposable {
  project: Project;
  db: Database;
  /** Throws on damage: work on a snapshot must not pass over it. */
  chunks: ChunkTable;
  /** Its samples and its assets. */
  source: ChunkSource & AssetSource;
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
    const source = { chunksFrom: chunks.chunksFrom.bind(chunks), asset: (id: string) => readAsset(db, id) };
    return { project, db, chunks, source, [Symbol.dispose]: () => db.close() };
  } catch (error) {
    db.close();
    throw explain(path, error);
  }
}
