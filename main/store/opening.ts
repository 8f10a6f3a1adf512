/** What the writer does to a project before the studio gets it. */
import { statSync } from 'node:fs';
import type { Database } from 'better-sqlite3';
import { withChanges, type Change } from '../../core/project/changes.ts';
import type { Project } from '../../core/project/project.ts';
import { recordingsOf } from '../../core/project/recipe.ts';
import { assetsUsedBy, batchWriter, emptyBatch } from './batch.ts';
import { dropRecordings, indexOf } from './chunkIndex.ts';
import { ChunkTable } from './chunkTable.ts';
import { FORMAT_VERSION, formatOf } from './migrations.ts';
import {
  checkIntegrity,
  closing,
  damaged,
  findDamage,
  openForReading,
  readProject,
  openingChanges,
} from './projectFile.ts';

/** A file up to this size is always checked whole, since that takes no time to speak of. */
const SMALL_BYTES = 32 * 2 ** 20;

export interface Inspection {
  project: Project;
  /** What closes the takes that a crash left open, and brings the passes up to date. */
  recovery: Change[];
  /** Samples and assets of deleted things are kept for Undo until the project is next opened. */
  unused: { recordings: number[]; assets: string[] };
}

function findUnused(db: Database, project: Project): Inspection['unused'] {
  const usedRecordings = new Set(Object.values(project.takes).flatMap(recordingsOf));
  const assets = db.prepare('SELECT id FROM assets').pluck().all() as string[];
  const usedAssets = assetsUsedBy(project);
  const index = indexOf(db);
  // It leaps from one recording to the next, where DISTINCT would walk through every chunk.
  const recordings = db.prepare(`
    WITH RECURSIVE found (id) AS (
      SELECT min(recording) FROM ${index}
      UNION ALL SELECT (SELECT min(recording) FROM ${index} WHERE recording > id) FROM found WHERE id NOT NULL
    ) SELECT id FROM found WHERE id NOT NULL`);
  return {
    recordings: (recordings.pluck().all() as number[]).filter((id) => !usedRecordings.has(id)),
    assets: assets.filter((id) => !usedAssets.has(id)),
  };
}

/**
 * Everything that can refuse the file, done read-only. The samples of a large project that was closed in order are
 * not read: they have checksums of their own. Pages are freed only in a file that was checked whole, because freeing
 * a damaged one could take sound ones with it.
 */
export function inspect(path: string): Inspection {
  using db = closing(openForReading(path));
  // The checks read each page once, so a large cache would only cost the time to fill it.
  db.pragma('cache_size = 64');
  const closedInOrder = db.pragma('journal_mode', { simple: true }) !== 'wal';
  const trusted = closedInOrder && formatOf(db) === FORMAT_VERSION && statSync(path).size > SMALL_BYTES;
  for (const table of trusted ? ['sqlite_schema', 'documents'] : [undefined]) checkIntegrity(db, path, table);
  const project = readProject(db, path);
  const chunks = new ChunkTable(db, (detail) => {
    throw damaged(path, detail);
  });
  const unused = findUnused(db, project);
  const mayClear = !trusted || (unused.recordings.length + unused.assets.length > 0 && findDamage(db) === undefined);
  return {
    project,
    recovery: openingChanges(chunks, project),
    unused: mayClear ? unused : { recordings: [], assets: [] },
  };
}

/** Carries out what the inspection found to do, and gives the project as it then is. */
export function recover(db: Database, { project, recovery, unused }: Inspection): Project {
  const dropAsset = db.prepare('DELETE FROM assets WHERE id = ?');
  batchWriter(db)({ ...emptyBatch(), changes: recovery });
  db.transaction(() => {
    dropRecordings(db, unused.recordings);
    for (const id of unused.assets) dropAsset.run(id);
  })();
  return withChanges(project, recovery);
}
