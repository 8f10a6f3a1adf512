/** Owns the project's only writing connection, so that no wait for the disk ever delays a sample. */
import { parentPort, workerData } from 'node:worker_threads';
import Sqlite from 'better-sqlite3';
import type { Project } from '../../core/project/project.ts';
import { causeOf } from '../base/files.ts';
import { unpacking, type Parcel } from '../base/parcel.ts';
import { atOnce } from '../base/slices.ts';
import type { Batch } from './batch.ts';
import { indexer } from './chunkIndex.ts';
import { liveWriter } from './liveWriter.ts';
import { migrate } from './migrations.ts';
import { inspect, recover } from './opening.ts';
import { unpackChunks, type PackedChunks } from './packedChunks.ts';
import { explain, UnreadableProject } from './projectFile.ts';

export interface WriterOrder {
  path: string;
  /** The file is a checked copy of a project that is running, so its open takes and its history stay as they are. */
  resume: boolean;
}
export type WriterRequest = { rest: Parcel<Omit<Batch, 'chunks'>>; chunks: PackedChunks } | 'close';
/** One reply to starting, and one to each batch. */
export type WriterReply = { error: string; unreadable?: boolean } | { project?: Project; spare?: ArrayBuffer };

function close(db: Sqlite.Database): void {
  try {
    // Folds the log back in, so that a closed project is one file that opens from read-only media too.
    db.pragma('busy_timeout = 200');
    db.pragma('journal_mode = DELETE');
  } catch {
    // A reader still has it open. The log stays valid and is folded in later.
  }
  db.close();
}

function serve(port: NonNullable<typeof parentPort>, { path, resume }: WriterOrder): void {
  const reply = (message: WriterReply): void => port.postMessage(message);
  const inspected = resume ? undefined : inspect(path);
  const db = new Sqlite(path, { fileMustExist: true });
  db.pragma('synchronous = FULL');
  migrate(db);
  db.pragma('journal_mode = WAL');
  // The next batch waits while the log is folded in, so that is done in smaller steps than SQLite's own.
  db.pragma('wal_autocheckpoint = 500');
  db.pragma('cache_size = -4000');
  indexer(db)();
  const write = liveWriter(db);
  reply({ project: inspected && recover(db, inspected) });

  port.on('message', (request: WriterRequest) => {
    if (request === 'close') {
      close(db);
      port.close();
      return;
    }
    try {
      write({ ...atOnce(unpacking(request.rest)), chunks: unpackChunks(request.chunks) });
      const spare = request.chunks.bytes.buffer;
      port.postMessage({ spare } satisfies WriterReply, [spare]);
    } catch (error) {
      reply({ error: causeOf(error) });
    }
  });
}

if (parentPort) {
  const order = workerData as WriterOrder;
  try {
    serve(parentPort, order);
  } catch (error) {
    const cause = explain(order.path, error);
    parentPort.postMessage({
      error: cause.message,
      unreadable: cause instanceof UnreadableProject,
    } satisfies WriterReply);
  }
}
