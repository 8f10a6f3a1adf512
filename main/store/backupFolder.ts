/** Backups lie in a folder for each project, and are named by their time and the project's fingerprint. */
import { hash } from 'node:crypto';
import { mkdir, readdir, readFile, rename, rm, stat } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import type { BackupInfo } from '../../core/commands/backups.ts';
import { writeWhole } from '../base/files.ts';
import { copyProject } from './copy.ts';
import { PROJECT_EXTENSION } from './projectFile.ts';

const NAME = /^(\d{4}-\d\d-\d\dT\d\d)-(\d\d)-(\d\d\.\d{3}Z)-([0-9a-f]{8})\.backlot$/;
/** Holds the path of the project. */
const ORIGIN = 'project.txt';
const UNFINISHED = 'unfinished';

export interface BackupLimits {
  count: number;
  bytes: number;
}

export function timeInName(date: number): string {
  return new Date(date).toISOString().replaceAll(':', '-');
}

function folderOf(root: string, project: string): string {
  const stem = basename(project, PROJECT_EXTENSION).slice(0, 40);
  return join(root, `${stem}-${hash('sha256', resolve(project)).slice(0, 12)}`);
}

async function backupsIn(folder: string): Promise<BackupInfo[]> {
  const project = await readFile(join(folder, ORIGIN), 'utf8').catch(() => '');
  const backups: BackupInfo[] = [];
  for (const name of await readdir(folder).catch(() => [])) {
    const [path, parts] = [join(folder, name), NAME.exec(name)];
    const info = parts && (await stat(path).catch(() => null));
    if (info) backups.push({ path, project, date: parts.slice(1, 4).join(':'), bytes: info.size });
  }
  return backups;
}

/** Of one project or of all, newest first. */
export async function listBackups(root: string, project?: string): Promise<BackupInfo[]> {
  const folders = project
    ? [folderOf(root, project)]
    : (await readdir(root).catch(() => [])).map((name) => join(root, name));
  return (await Promise.all(folders.map(backupsIn))).flat().sort((a, b) => b.date.localeCompare(a.date));
}

/** Does nothing if the newest backup is the same. Old ones go only once the new one is whole and checked. */
export async function addBackup(
  root: string,
  project: string,
  date: number,
  limits: BackupLimits,
  signal?: AbortSignal,
): Promise<void> {
  if ((await stat(project)).size > limits.bytes) throw new Error('it is larger than the room allowed in Preferences');
  const folder = folderOf(root, project);
  const older = await listBackups(root, project);
  const unless = NAME.exec(basename(older[0]?.path ?? ''))?.[4];
  const scratch = join(folder, UNFINISHED);
  await rm(scratch, { recursive: true, force: true });
  await mkdir(scratch, { recursive: true });
  try {
    const to = join(scratch, 'copy');
    const fingerprint = await copyProject({ from: project, to, unless }, { signal });
    if (fingerprint === unless) return;
    await writeWhole(join(folder, ORIGIN), project);
    let { size: bytes } = await stat(to);
    await rename(to, join(folder, `${timeInName(date)}-${fingerprint}${PROJECT_EXTENSION}`));
    for (const [index, backup] of older.entries()) {
      bytes += backup.bytes;
      if (index + 1 >= limits.count || bytes > limits.bytes) await rm(backup.path, { force: true });
    }
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}
