import { realpathSync, rmSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { codeOf, UserError } from '../../core/base/errors.ts';
import type { Dispose } from '../../core/base/signal.ts';
import { explain } from './projectFile.ts';

/**
 * Claims a project for one studio. The claim is the system's lock on an empty file beside it, so it ends with the
 * process however that ends, and the project itself stays readable by exports and other programs.
 */
export function lockProject(path: string): Dispose {
  const lockPath = `${realpathSync(path)}-lock`;
  let lock: Sqlite.Database | undefined;
  try {
    lock = new Sqlite(lockPath, { timeout: 1000 });
    lock.pragma('journal_mode = MEMORY');
    lock.exec('BEGIN EXCLUSIVE');
  } catch (error) {
    lock?.close();
    if (codeOf(error) !== 'SQLITE_BUSY') throw explain(path, error);
    throw new UserError(`${path} is open in another studio. Close it there first. It was left untouched.`);
  }
  const held = lock;
  return () => {
    held.close();
    try {
      rmSync(lockPath, { force: true });
    } catch {
      // Windows refuses when the next studio has already opened it, and then it should stay.
    }
  };
}
