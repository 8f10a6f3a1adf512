/** Copies a project that may be open, so that neither the reading nor the wait for the disk delays a sample. */
import { hash } from 'node:crypto';
import { parentPort, workerData } from 'node:worker_threads';
import Sqlite from 'better-sqlite3';
import { causeOf } from '../base/files.ts';
import { unpacking, type Parcel } from '../base/parcel.ts';
import { atOnce } from '../base/slices.ts';
import { batchWriter, type Batch } from './batch.ts';
import { checkIntegrity, closing, openForReading } from './projectFile.ts';

export interface CopyOrder {
  from: string;
  to: string;
  /** Stored in the copy. Its changes are the whole project, and replace what the file held. */
  state?: Parcel<Batch>;
  /** Nothing is copied if the project has this fingerprint. */
  unless?: string;
  /** Shared. Copying stops once it holds 1. */
  cancelled: Int32Array;
  /** Shared. It rises while the project is being read, and is −1 once that is done. */
  steps: Int32Array;
}

export type CopyReply = { fingerprint: string } | { error: string };

const PAGES_PER_STEP = 256;

async function copy({ from, to, state, unless, cancelled, steps }: CopyOrder): Promise<string> {
  using source = closing(openForReading(from));
  // Within one transaction, writes to the project do not restart the copy.
  source.exec('BEGIN');
  // Samples and assets never change, so the documents that name them stand for the whole.
  const documents = source.prepare('SELECT part, id, json FROM documents ORDER BY part, id').raw().all();
  const fingerprint = hash('sha256', JSON.stringify(documents)).slice(0, 8);
  if (fingerprint === unless) return fingerprint;
  const progress = ({ remainingPages }: { remainingPages: number }): number => {
    if (Atomics.load(cancelled, 0)) throw new Error('it was cancelled');
    // The last step ends in a wait for the new disk, which says nothing about the old one.
    Atomics.store(steps, 0, remainingPages > PAGES_PER_STEP ? Atomics.load(steps, 0) + 1 : -1);
    return PAGES_PER_STEP;
  };
  await source.backup(to, { progress });
  progress({ remainingPages: 0 });
  using db = closing(new Sqlite(to));
  db.pragma('journal_mode = DELETE');
  checkIntegrity(db, from);
  if (state) {
    db.exec('DELETE FROM documents');
    batchWriter(db)(atOnce(unpacking(state)));
  }
  return fingerprint;
}

const reply: CopyReply = await copy(workerData as CopyOrder).then(
  (fingerprint) => ({ fingerprint }),
  (error: unknown) => ({ error: causeOf(error) }),
);
parentPort?.postMessage(reply);
