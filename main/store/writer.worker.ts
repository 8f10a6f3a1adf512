/** Owns the project's only writing connection, so that no wait for the disk ever delays a sample. */
import { parentPort, workerData } from 'node:worker_threads';
import Sqlite from 'better-sqlite3';
import { withChanges } from '../../core/project/changes.ts';
import type { Project } from '../../core/project/project.ts';
import { causeOf } from '../files.ts';
import { assetsUsedBy, batchWriter, emptyBatch, type Batch } from './batch.ts';
import { FORMAT_VERSION, formatOf, migrate } from './migrations.ts';
import {
  checkIntegrity,
  closing,
  explain,
  openForReading,
  readProject,
  recoverTakes,
  UnreadableProject,
} from './projectFile.ts';

export interface WriterOrder {
  path: string;
  /** The file is a checked copy of a project that is running, so its open takes and its history stay as they are. */
  resume: boolean;
}
export type WriterRequest = Batch | 'close';
/** One reply to starting, and one to each batch. */
export type WriterReply = { error: string; unreadable?: boolean } | { project?: Project };

/** Everything that can refuse the file happens read-only, before anything is written. An older format gives nothing. */
function inspect(path: string): Project | undefined {
  using db = closing(openForReading(path));
  // The check reads each page once, so a large cache would only cost the time to fill it.
  db.pragma('cache_size = 64');
  checkIntegrity(db, path);
  if (formatOf(db) !== FORMAT_VERSION) return undefined;
  const project = readProject(db, path);
  recoverTakes(db, project);
  return project;
}

/** Samples and assets of deleted things are kept for Undo until the project is next opened. */
function dropUnused(db: Sqlite.Database, project: Project): void {
  const assets = JSON.stringify([...assetsUsedBy(project)]);
  db.prepare('DELETE FROM assets WHERE id NOT IN (SELECT value FROM json_each(?))').run(assets);
  const used = new Set(Object.values(project.takes).flatMap((take) => [take.recording, take.inputs]));
  const next = db.prepare('SELECT min(recording) FROM chunks WHERE recording > ?').pluck();
  const drop = db.prepare('DELETE FROM chunks WHERE recording = ?');
  for (let id = next.get(-1) as number | null; id !== null; id = next.get(id) as number | null) {
    if (!used.has(id)) drop.run(id);
  }
}

function recover(db: Sqlite.Database, stored: Project): Project {
  const changes = recoverTakes(db, stored);
  batchWriter(db)({ ...emptyBatch(), changes });
  db.transaction(dropUnused)(db, stored);
  return withChanges(stored, changes);
}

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
  const write = batchWriter(db);
  reply(resume ? {} : { project: recover(db, inspected ?? readProject(db, path)) });

  port.on('message', (request: WriterRequest) => {
    if (request === 'close') {
      close(db);
      port.close();
      return;
    }
    try {
      write(request);
      reply({});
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
