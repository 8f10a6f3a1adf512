/** What becomes of work that the project's disk still refuses when Backlot quits. */
import { mkdir, readFile, rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { messageOf } from '../../core/base/errors.ts';
import type { Project, Take } from '../../core/project/project.ts';
import { traitName } from '../../core/project/traits.ts';
import { writeWhole } from '../base/files.ts';
import { timeInName } from './backupFolder.ts';
import { PROJECT_EXTENSION } from './projectFile.ts';
import type { ProjectStore } from './projectStore.ts';

const NOTE = 'rescue-note.txt';
const TAKES_NAMED = 5;

export function describeLacking(project: Project, takes: Take[]): string {
  const names = takes
    .slice(0, TAKES_NAMED)
    .map((take) => `take ${take.number} of ${traitName(project, project.traits[take.trait])}`);
  const more = takes.length > TAKES_NAMED ? ` and ${takes.length - TAKES_NAMED} more` : '';
  return `The old file could not be read, so the copy lacks samples of ${names.join(', ')}${more}.`;
}

/** Tries a copy in the settings folder, and says how that went. No window is left to say it, so a note is kept too. */
export async function rescue(
  store: ProjectStore,
  project: Project,
  settingsFolder: string,
  date: number,
): Promise<string> {
  const folder = join(settingsFolder, 'rescued');
  const path = join(
    folder,
    `${basename(store.path, PROJECT_EXTENSION).slice(0, 40)} ${timeInName(date)}${PROJECT_EXTENSION}`,
  );
  let outcome = `The last changes could not be saved to ${store.path}`;
  try {
    await mkdir(folder, { recursive: true });
    const lacking = await store.copyTo(path, project);
    outcome += `. They are in a rescue copy: ${path}`;
    if (lacking.length > 0) outcome += ` ${describeLacking(project, lacking)}`;
  } catch (error) {
    outcome += ` and are lost, because a rescue copy failed too. ${messageOf(error)}`;
  }
  await writeWhole(join(settingsFolder, NOTE), outcome).catch(() => {});
  return outcome;
}

/** What the last rescue said, once. */
export async function takeRescueNote(settingsFolder: string): Promise<string | undefined> {
  const path = join(settingsFolder, NOTE);
  const note = await readFile(path, 'utf8').catch(() => undefined);
  await rm(path, { force: true }).catch(() => {});
  return note;
}
