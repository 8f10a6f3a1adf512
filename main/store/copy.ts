import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { open, rename, rm } from 'node:fs/promises';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import Sqlite, { type Database } from 'better-sqlite3';
import type { Project, Take } from '../../core/project/project.ts';
import { recordingsOf } from '../../core/project/recipe.ts';
import { packing, portsOf } from '../base/parcel.ts';
import { workerScript } from '../base/paths.ts';
import { inSlices } from '../base/slices.ts';
import { assetsUsedBy, batchWriter, emptyBatch, readAsset, type Batch } from './batch.ts';
import { chunkPages } from './chunkPages.ts';
import { ChunkTable } from './chunkTable.ts';
import type { CopyOrder, CopyReply } from './copy.worker.ts';
import { migrate } from './migrations.ts';
import { closing } from './projectFile.ts';
import { STALL_SECONDS, watchForStall } from './stallWatch.ts';

const CHUNKS_PER_TURN = 256;

/** The project's disk stopped answering while it was being copied. */
export class CopyStalled extends Error {}

export interface CopyOptions {
  signal?: AbortSignal;
  giveUpOnStall?: boolean;
}

/**
 * Copies and checks a project on another thread, and gives its fingerprint. Rejects with the bare cause, and then
 * nothing is at `order.to`.
 */
export async function copyProject(
  order: Omit<CopyOrder, 'state' | 'cancelled' | 'steps'> & { state?: Batch },
  { signal, giveUpOnStall }: CopyOptions = {},
): Promise<string> {
  const [cancelled, steps] = [0, 1].map(() => new Int32Array(new SharedArrayBuffer(4)));
  const cancel = (): void => void Atomics.store(cancelled, 0, 1);
  const state = order.state && (await inSlices(packing(order.state), signal));
  signal?.throwIfAborted();
  signal?.addEventListener('abort', cancel);
  // A thread that was given up on may wake later, so it gets a name of its own to write under.
  const to = `${order.to}.${randomUUID().slice(0, 8)}`;
  const workerData: CopyOrder = { ...order, to, state, cancelled, steps };
  const worker = new Worker(workerScript('copy', import.meta.dirname), { workerData, transferList: portsOf(state) });
  const { promise: stalled, reject } = Promise.withResolvers<never>();
  const giveUp = (): void => {
    if (!giveUpOnStall || Atomics.load(steps, 0) < 0) return;
    cancel();
    reject(new CopyStalled('the disk does not answer'));
  };
  const stopWatching = watchForStall(STALL_SECONDS, giveUp, () => Atomics.load(steps, 0));
  let reply = { error: 'the copying stopped' } as CopyReply;
  worker.on('message', (message: CopyReply) => (reply = message));
  try {
    await Promise.race([once(worker, 'exit'), stalled]);
    if ('error' in reply) throw new Error(reply.error);
    if (reply.fingerprint !== order.unless) await rename(to, order.to);
    return reply.fingerprint;
  } finally {
    stopWatching();
    signal?.removeEventListener('abort', cancel);
    await rm(to, { force: true });
  }
}

/**
 * Builds a project from memory and from whatever an open connection can still read, a little in each turn of the
 * event loop. Gives the takes that lack samples.
 */
export async function salvage(
  source: Database | undefined,
  to: string,
  project: Project,
  held: Batch,
): Promise<Take[]> {
  using db = closing(new Sqlite(to));
  db.pragma('synchronous = OFF');
  migrate(db);
  const write = batchWriter(db);
  const readable = <T>(read: (from: Database) => T): T | undefined => {
    try {
      return source && read(source);
    } catch {
      return undefined;
    }
  };
  const table = readable((from) => new ChunkTable(from, () => {}));
  const takes = Object.values(project.takes);
  for (const recording of new Set(takes.flatMap(recordingsOf))) {
    if (!table) break;
    for await (const chunks of chunkPages(table, recording, { size: CHUNKS_PER_TURN })) {
      write({ ...emptyBatch(), chunks });
    }
  }
  for (const id of assetsUsedBy(project)) {
    const data = readable((from) => readAsset(from, id));
    if (data) write({ ...emptyBatch(), assets: [{ id, data }] });
  }
  write({ ...held, chunks: [] });
  for (let first = 0; first < held.chunks.length; first += CHUNKS_PER_TURN, await nextTurn()) {
    write({ ...emptyBatch(), chunks: held.chunks.slice(first, first + CHUNKS_PER_TURN) });
  }
  const built = new ChunkTable(db, () => {});
  const lacking = takes.filter((take) => {
    const { start = Infinity, samples = 0 } = built.extent(take.recording) ?? {};
    return take.open ? start > take.start : samples < take.samples;
  });
  db.close();
  await using file = await open(to, 'r+');
  await file.sync();
  return lacking;
}
