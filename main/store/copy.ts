import { once } from 'node:events';
import { open } from 'node:fs/promises';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import Sqlite, { type Database } from 'better-sqlite3';
import { messageOf } from '../../core/errors.ts';
import type { Project, Take } from '../../core/project/project.ts';
import { workerScript } from '../paths.ts';
import { assetsUsedBy, batchWriter, emptyBatch, readAsset, type Batch } from './batch.ts';
import { ChunkTable } from './chunkTable.ts';
import type { CopyOrder, CopyReply } from './copy.worker.ts';
import { migrate } from './migrations.ts';
import { closing } from './projectFile.ts';

const CHUNKS_PER_TURN = 256;

/** Copies and checks a project on another thread, and gives its fingerprint. Rejects with the bare cause. */
export async function copyProject(order: Omit<CopyOrder, 'cancelled'>, signal?: AbortSignal): Promise<string> {
  const cancelled = new Int32Array(new SharedArrayBuffer(4));
  const cancel = (): void => void Atomics.store(cancelled, 0, 1);
  signal?.throwIfAborted();
  signal?.addEventListener('abort', cancel);
  const worker = new Worker(workerScript('copy', import.meta.dirname), { workerData: { ...order, cancelled } });
  let reply = { error: 'the copying stopped' } as CopyReply;
  worker.on('message', (message: CopyReply) => (reply = message));
  await once(worker, 'exit').catch((error: unknown) => (reply = { error: messageOf(error) }));
  signal?.removeEventListener('abort', cancel);
  if ('error' in reply) throw new Error(reply.error);
  return reply.fingerprint;
}

/**
 * Builds a project from memory and from whatever an open connection can still read, a little in each turn of the
 * event loop. Gives the takes that lack samples.
 */
export async function salvage(source: Database, to: string, project: Project, held: Batch): Promise<Take[]> {
  using db = closing(new Sqlite(to));
  db.pragma('synchronous = OFF');
  migrate(db);
  const write = batchWriter(db);
  const readable = <T>(read: () => T): T | undefined => {
    try {
      return read();
    } catch {
      return undefined;
    }
  };
  const table = readable(() => new ChunkTable(source, () => {}));
  const takes = Object.values(project.takes);
  for (const recording of new Set(takes.flatMap((take) => [take.recording, take.inputs]))) {
    for (let from = -Infinity; table && recording !== null; await nextTurn()) {
      const chunks = table.chunksFrom(recording, from, CHUNKS_PER_TURN);
      write({ ...emptyBatch(), chunks });
      if (chunks.length < CHUNKS_PER_TURN) break;
      from = chunks[chunks.length - 1].start;
    }
  }
  for (const id of assetsUsedBy(project)) {
    const data = readable(() => readAsset(source, id));
    if (data) write({ ...emptyBatch(), assets: [{ id, data }] });
  }
  write({ ...held, chunks: [] });
  for (let first = 0; first < held.chunks.length; first += CHUNKS_PER_TURN, await nextTurn()) {
    write({ ...emptyBatch(), chunks: held.chunks.slice(first, first + CHUNKS_PER_TURN) });
  }
  const extent = db.prepare('SELECT min(start) AS start, total(samples) AS samples FROM chunks WHERE recording = ?');
  const lacking = takes.filter((take) => {
    const { start, samples } = extent.get(take.recording) as { start: number | null; samples: number };
    return take.open ? (start ?? Infinity) > take.start : samples < take.samples;
  });
  db.close();
  await using file = await open(to, 'r+');
  await file.sync();
  return lacking;
}
