import { crc32 } from 'node:zlib';
import type { Database } from 'better-sqlite3';
import { isSection, type Change } from '../../core/project/changes.ts';
import { collectionSchemas, type CollectionName, type Project } from '../../core/project/project.ts';
import type { Chunk } from '../../core/take/chunk.ts';

/** What one transaction stores. Storing it twice does no harm, so a failed one can be tried again. */
export interface Batch {
  changes: Change[];
  chunks: Chunk[];
}

export function emptyBatch(): Batch {
  return { changes: [], chunks: [] };
}

export function isEmpty(batch: Batch): boolean {
  return Object.values(batch).every((list: unknown[]) => list.length === 0);
}

export function joinBatches(first: Batch, second: Batch): Batch {
  return { changes: first.changes.concat(second.changes), chunks: first.chunks.concat(second.chunks) };
}

/** The changes that store a whole project. */
export function wholeProject(project: Project): Change[] {
  return Object.keys(project).flatMap((part): Change[] => {
    if (isSection(part)) return [{ part, id: '', value: project[part] }];
    if (!Object.hasOwn(collectionSchemas, part)) return [];
    const collection: Record<string, object> = project[part as CollectionName];
    return Object.entries(collection).map(([id, value]) => ({ part: part as CollectionName, id, value }));
  });
}

export function batchWriter(db: Database): (batch: Batch) => void {
  const put = db.prepare('INSERT OR REPLACE INTO documents (part, id, json) VALUES (?, ?, ?)');
  const remove = db.prepare('DELETE FROM documents WHERE part = ? AND id = ?');
  const append = db.prepare(
    'INSERT OR REPLACE INTO chunks (recording, start, end, samples, crc, data) VALUES (?, ?, ?, ?, ?, ?)',
  );
  return db.transaction(({ changes, chunks }: Batch) => {
    for (const { part, id, value } of changes) {
      if (value) put.run(part, id, JSON.stringify(value));
      else remove.run(part, id);
    }
    for (const { recording, start, end, samples, data } of chunks) {
      append.run(recording, start, end, samples, crc32(data), data);
    }
  });
}
