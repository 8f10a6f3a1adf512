import type { Database } from 'better-sqlite3';
import type { Take } from '../../core/project/project.ts';
import { batchWriter, type BatchToWrite } from './batch.ts';
import { LaggingIndex } from './laggingIndex.ts';

function finishesTake({ changes }: BatchToWrite): boolean {
  return changes.some(({ part, value }) => part === 'takes' && (value as Take | undefined)?.open === false);
}

/** Stores the batches of a running studio, and lets the index lag while takes are under way. It must not lag at first. */
export function liveWriter(db: Database): (batch: BatchToWrite) => void {
  const write = batchWriter(db);
  const nextId = db.prepare('SELECT coalesce(max(id), 0) + 1 FROM chunks').pluck();
  let lagging: LaggingIndex | undefined = new LaggingIndex(db);
  return (batch) => {
    const index = lagging;
    const firstId = nextId.get() as number;
    // A transaction that fails leaves it believing in rows that are gone, so the next one indexes from the table.
    lagging = undefined;
    write(batch, index && (() => index.advance(batch.chunks, firstId, finishesTake(batch))));
    lagging = index ?? new LaggingIndex(db);
  };
}
