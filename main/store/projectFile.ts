/** Creating, checking and reading a project file. Nothing here changes a file that exists. */
import { closeSync, existsSync, openSync, readSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import Sqlite, { type Database } from 'better-sqlite3';
import { z } from 'zod';
import { codeOf, messageOf, UserError } from '../../core/base/errors.ts';
import { isSection, withChanges, type Change } from '../../core/project/changes.ts';
import { forgetSpentPasses, groupPasses } from '../../core/project/passGrouping.ts';
import { collectionSchemas, emptyProject, sectionSchemas, type Project } from '../../core/project/project.ts';
import type { CollectionName } from '../../core/project/project.ts';
import { findFlaw } from '../../core/project/rules.ts';
import { gapsWithin } from '../../core/take/gaps.ts';
import { fileError } from '../base/files.ts';
import { batchWriter, emptyBatch, wholeProject, type Asset } from './batch.ts';
import type { ChunkTable } from './chunkTable.ts';
import { APPLICATION_ID, FORMAT_VERSION, formatOf, migrate } from './migrations.ts';

export const PROJECT_EXTENSION = '.backlot';

/** A file that a backup could stand in for. */
export class UnreadableProject extends UserError {}

export function damaged(path: string, detail: string): UserError {
  return new UnreadableProject(
    `${path} is damaged (${detail.replace(/\s+/g, ' ').slice(0, 160)}). It was left untouched.`,
  );
}

function notAProject(path: string): UserError {
  return new UnreadableProject(`${path} is not a Backlot project. It was left untouched.`);
}

/** Turns what SQLite or the system said into the cause that a user needs. */
export function explain(path: string, error: unknown): UserError {
  const code = codeOf(error) ?? '';
  if (code === 'SQLITE_NOTADB') return notAProject(path);
  if (code.startsWith('SQLITE_CORRUPT') || code === 'SQLITE_ERROR') return damaged(path, messageOf(error));
  if (code.startsWith('SQLITE_BUSY')) return new UserError(`${path} is locked by another program.`);
  if (code === 'SQLITE_CANTOPEN') return new UserError(`Cannot open ${path}: check that you may read and write there.`);
  return fileError('open', path, error);
}

/** Builds a file under a temporary name, so that `path` appears complete or not at all. It never replaces one. */
export async function buildFile(path: string, build: (temporary: string) => void | Promise<void>): Promise<void> {
  const temporary = `${path}.${process.pid}.new`;
  const refuseExisting = (): void => {
    if (existsSync(path)) throw new UserError(`${path} already exists. Choose another name.`);
  };
  try {
    refuseExisting();
    statSync(dirname(path));
    await build(temporary);
    refuseExisting();
    // A log left by a deleted project of the same name would be replayed into this one.
    for (const suffix of ['-wal', '-shm', '-journal']) rmSync(path + suffix, { force: true });
    renameSync(temporary, path);
  } catch (error) {
    if (existsSync(temporary)) rmSync(temporary);
    throw fileError('create', path, error);
  }
}

export function createProjectFile(path: string, project: Project, assets: Asset[] = []): Promise<void> {
  return buildFile(path, (temporary) => {
    using db = closing(new Sqlite(temporary));
    migrate(db);
    batchWriter(db)({ ...emptyBatch(), changes: wholeProject(project), assets });
  });
}

export function closing(db: Database): Database & Disposable {
  return Object.assign(db, { [Symbol.dispose]: () => void db.close() });
}

function checkIdentity(path: string, application: number, format: number): void {
  if (application !== APPLICATION_ID) throw notAProject(path);
  if (format > FORMAT_VERSION) {
    throw new UserError(
      `${path} comes from a newer release of Backlot (format ${format}; this one reads up to ${FORMAT_VERSION}). ` +
        'It was left untouched.',
    );
  }
  if (format < 1) throw damaged(path, 'it has no format number');
}

/** Undoes a transaction that a kill cut short. That writes, so the raw header must first show that the file is ours. */
function rollBack(path: string): void {
  const header = Buffer.alloc(100);
  const file = openSync(path, 'r');
  try {
    readSync(file, header);
  } finally {
    closeSync(file);
  }
  checkIdentity(path, header.readInt32BE(68), header.readInt32BE(60));
  try {
    using db = closing(new Sqlite(path, { fileMustExist: true }));
    formatOf(db);
  } catch (error) {
    throw explain(path, error);
  }
}

/** A read-only connection to a file that is a project of a format that this release knows. */
export function openForReading(path: string): Database {
  let db: Database | undefined;
  try {
    if (statSync(path).isDirectory()) throw new UserError(`${path} is a folder, not a Backlot project.`);
    db = new Sqlite(path, { readonly: true, fileMustExist: true });
    checkIdentity(path, db.pragma('application_id', { simple: true }) as number, formatOf(db));
    return db;
  } catch (error) {
    db?.close();
    if (codeOf(error) !== 'SQLITE_READONLY_ROLLBACK') throw explain(path, error);
  }
  rollBack(path);
  return openForReading(path);
}

/** Looks at every page, or at one table's. The table `sqlite_schema` brings the list of free pages with it. */
export function findDamage(db: Database, table?: string): string | undefined {
  try {
    const verdict = db.pragma(`quick_check(${table ?? 1})`, { simple: true }) as string;
    return verdict === 'ok' ? undefined : verdict.replace(/^\*.*\*\*\*/, '').trim();
  } catch (error) {
    if (codeOf(error)?.startsWith('SQLITE_CORRUPT')) return messageOf(error);
    throw error;
  }
}

export function checkIntegrity(db: Database, path: string, table?: string): void {
  const damage = findDamage(db, table);
  if (damage !== undefined) throw damaged(path, damage);
}

export function readProject(db: Database, path: string): Project {
  const rows = db.prepare('SELECT part, id, json FROM documents').all() as { part: string; id: string; json: string }[];
  const changes = rows.flatMap(({ part, id, json }): Change[] => {
    if (!isSection(part) && !Object.hasOwn(collectionSchemas, part)) return [];
    const schema = isSection(part) ? sectionSchemas[part] : collectionSchemas[part as CollectionName];
    try {
      const value = schema.parse(JSON.parse(json));
      if ('id' in value && (value.id !== id || id in Object.prototype)) throw new Error('it has a wrong id');
      return [{ part: part as Change['part'], id, value }];
    } catch (error) {
      const reason = error instanceof z.ZodError ? z.prettifyError(error) : messageOf(error);
      throw damaged(path, `an entry of "${part}" cannot be read: ${reason}`);
    }
  });
  const project = withChanges(emptyProject(), changes);
  const flaw = findFlaw(project);
  if (flaw) throw damaged(path, flaw);
  return project;
}

/** The changes that close every take still marked open, with what had reached the disk. */
function recoverTakes(table: ChunkTable, project: Project): Change[] {
  return Object.values(project.takes)
    .filter((take) => take.open)
    .map((take) => {
      const found = table.extent(take.recording) ?? { start: 0, end: 0, samples: 0 };
      const gaps = gapsWithin(take.gaps, found.start, found.end);
      return { part: 'takes', id: take.id, value: { ...take, ...found, gaps, open: false, recovered: true } };
    });
}

/** What makes a stored project ready for use, whatever its format and however it was left. */
export function openingChanges(table: ChunkTable, stored: Project): Change[] {
  const recovery = recoverTakes(table, stored);
  const project = withChanges(stored, recovery);
  return [...recovery, ...forgetSpentPasses(project), ...groupPasses(project)];
}
