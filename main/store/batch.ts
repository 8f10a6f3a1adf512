import { hash } from 'node:crypto';
import type { Database } from 'better-sqlite3';
import { isSection, type Change } from '../../core/project/changes.ts';
import { idsOf } from '../../core/project/itemTable.ts';
import { collectionSchemas, type CollectionName, type Project } from '../../core/project/project.ts';
import type { Chunk } from '../../core/take/chunk.ts';
import { chunkAppender } from './chunkAppender.ts';
import { indexer } from './chunkIndex.ts';

/** What one transaction stores. Storing it twice does no harm, so a failed one can be tried again. */
export interface Batch {
  changes: Change[];
  chunks: Chunk[];
  assets: Asset[];
}

export type BatchToWrite = Omit<Batch, 'chunks'> & { chunks: Iterable<Chunk> };

/** Bytes that the project refers to, such as a thumbnail. The id is their SHA-256, so equal bytes are stored once. */
export interface Asset {
  id: string;
  data: Uint8Array;
}

export function newAsset(data: Uint8Array): Asset {
  return { id: hash('sha256', data), data };
}

/** The same assets in memory that threads share. It is one block, since handing over each of thousands is slow. */
export function sharedAssets(assets: readonly Asset[]): Asset[] {
  const block = new Uint8Array(new SharedArrayBuffer(assets.reduce((sum, { data }) => sum + data.length, 0)));
  let at = 0;
  return assets.map(({ id, data }) => {
    block.set(data, at);
    return { id, data: block.subarray(at, (at += data.length)) };
  });
}

/** The ids of the assets that a part of a project refers to, wherever in it they stand. */
export function assetsUsedBy(value: object): Set<string> {
  return new Set(JSON.stringify(value).match(/(?<=")[0-9a-f]{64}(?=")/g));
}

export function readAsset(db: Database, id: string): Uint8Array | undefined {
  return db.prepare('SELECT data FROM assets WHERE id = ?').pluck().get(id) as Uint8Array | undefined;
}

export function emptyBatch(): Batch {
  return { changes: [], chunks: [], assets: [] };
}

export function isEmpty(batch: Batch): boolean {
  return Object.values(batch).every((list: unknown[]) => list.length === 0);
}

export function joinBatches(first: Batch, second: Batch): Batch {
  return {
    changes: first.changes.concat(second.changes),
    chunks: first.chunks.concat(second.chunks),
    assets: first.assets.concat(second.assets),
  };
}

/** Cuts off the first chunks of a batch that has more than `bytes` of them. Documents stay behind the samples they name. */
export function splitBatch(batch: Batch, bytes: number): [first: Batch, rest: Batch] {
  let sum = 0;
  const count = batch.chunks.findIndex(({ data }) => (sum += data.length) > bytes) + 1;
  if (count === 0 || count === batch.chunks.length) return [batch, emptyBatch()];
  return [
    { ...emptyBatch(), chunks: batch.chunks.slice(0, count) },
    { ...batch, chunks: batch.chunks.slice(count) },
  ];
}

/** The changes that store a whole project. */
export function wholeProject(project: Project): Change[] {
  return Object.keys(project).flatMap((part): Change[] => {
    if (isSection(part)) return [{ part, id: '', value: project[part] }];
    if (!Object.hasOwn(collectionSchemas, part)) return [];
    const collection: Record<string, object> = project[part as CollectionName];
    return idsOf(collection).map((id) => ({ part: part as CollectionName, id, value: collection[id] }));
  });
}

/** `index` ends the transaction. Left out, it brings the index up to date. */
export function batchWriter(db: Database): (batch: BatchToWrite, index?: () => void) => void {
  const put = db.prepare('INSERT OR REPLACE INTO documents (part, id, json) VALUES (?, ?, ?)');
  const remove = db.prepare('DELETE FROM documents WHERE part = ? AND id = ?');
  const append = chunkAppender(db);
  const keep = db.prepare('INSERT OR IGNORE INTO assets (id, data) VALUES (?, ?)');
  const updateIndex = indexer(db);
  return db.transaction(({ changes, chunks, assets }: BatchToWrite, index: () => void = updateIndex) => {
    for (const { id, data } of assets) keep.run(id, data);
    for (const { part, id, value } of changes) {
      if (value) put.run(part, id, JSON.stringify(value));
      else remove.run(part, id);
    }
    append(chunks);
    index();
  });
}
