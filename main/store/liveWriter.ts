import type { Database } from 'better-sqlite3';
import type { Take } from '../../core/project/project.ts';
import { batchWriter, type Batch } from './batch.ts';

/** Less than `RecentChunks` holds, since the studio reads from there what the index does not cover yet. */
export const MAX_UNINDEXED_BYTES = 12 * 2 ** 20;
/** At least what a chunk costs there besides its data. */
const CHUNK_BYTES = 64;

function finishesTake({ changes }: Batch): boolean {
  return changes.some(({ part, value }) => part === 'takes' && (value as Take | undefined)?.open === false);
}

/** Stores the batches of a running studio, and lets the index lag while takes are under way. It must not lag at first. */
export function liveWriter(db: Database): (batch: Batch) => void {
  const write = batchWriter(db);
  let unindexed = 0;
  return (batch) => {
    const bytes = batch.chunks.reduce((sum, { data }) => sum + data.length + CHUNK_BYTES, unindexed);
    const index = bytes > MAX_UNINDEXED_BYTES || (bytes > 0 && finishesTake(batch));
    write(batch, { index });
    unindexed = index ? 0 : bytes;
  };
}
