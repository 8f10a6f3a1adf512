/** How `backlot send` finds a studio: each one keeps a private file with its address and token while it runs. */
import { mkdir, readdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { codeOf } from '../../core/base/errors.ts';
import { writeWhole } from '../base/files.ts';

const runningSchema = z.object({
  url: z.string().regex(/^http:\/\/127\.0\.0\.1:\d+$/),
  token: z.string(),
  pid: z.int().positive(),
  started: z.number(),
});
export type RunningStudio = z.infer<typeof runningSchema>;

/** Returns what withdraws the announcement. */
export async function announce(configFolder: string, url: string, token: string): Promise<() => Promise<void>> {
  const folder = join(configFolder, 'running');
  const path = join(folder, `${new URL(url).port}.json`);
  await mkdir(folder, { recursive: true, mode: 0o700 });
  await writeWhole(path, JSON.stringify({ url, token, pid: process.pid, started: Date.now() }), 0o600);
  return () => rm(path, { force: true });
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

/** Newest first. The files of studios that were killed are cleared away. */
export async function runningStudios(configFolder: string): Promise<RunningStudio[]> {
  const folder = join(configFolder, 'running');
  const studios: RunningStudio[] = [];
  for (const name of await readdir(folder).catch(() => [])) {
    if (!name.endsWith('.json')) continue;
    const path = join(folder, name);
    const studio = await readFile(path, 'utf8')
      .then((text) => runningSchema.parse(JSON.parse(text)))
      .catch(() => undefined);
    if (studio && isAlive(studio.pid)) studios.push(studio);
    else await rm(path, { force: true });
  }
  return studios.sort((a, b) => b.started - a.started);
}
