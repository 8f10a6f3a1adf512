import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { messageOf, UserError } from '../../core/errors.ts';
import { Closers } from '../closers.ts';
import { Settings } from '../config/settings.ts';
import { Engine } from '../engine.ts';
import { readText } from '../files.ts';
import { standaloneRegistries } from '../plugins/standalone.ts';
import { ensureProject } from '../serve.ts';
import { systemClock } from '../systemClock.ts';

const MAX_FILE_BYTES = 16 * 2 ** 20;

/**
 * Runs a file of commands, one a line, and prints each result. The whole file is checked before any of it runs, and
 * the first failure ends it. With no project it works in a temporary one.
 */
export async function runFile(script: string, project: string | undefined, configFolder: string): Promise<void> {
  const lines = (await readText(script, MAX_FILE_BYTES)).split('\n');
  const forEachLine = async (visit: (line: string) => unknown): Promise<void> => {
    for (const [index, line] of lines.entries()) {
      try {
        await visit(line);
      } catch (error) {
        throw new UserError(`${script}, line ${index + 1}: ${messageOf(error)}`);
      }
    }
  };
  const settings = await Settings.open(configFolder);
  const { commands, warnings } = await standaloneRegistries(settings);
  await forEachLine((line) => commands.check(line)).catch((error: unknown) => {
    // An unknown command may be that of a plug-in that did not load.
    for (const text of warnings) console.error(text);
    throw error;
  });

  await using closers = new Closers();
  if (project === undefined) {
    const scratch = await mkdtemp(join(tmpdir(), 'backlot-'));
    closers.add(() => rm(scratch, { recursive: true, force: true }));
    project = join(scratch, 'scratch.backlot');
  }
  const engine = await Engine.start(await ensureProject(project, settings), { clock: systemClock, settings });
  closers.add(() => engine.close());
  for (const { text } of engine.workspace.unread) console.error(text);
  await forEachLine(async (line) => {
    const result = await engine.runLine(line);
    if (result !== null) console.log(JSON.stringify(result));
  });
}
