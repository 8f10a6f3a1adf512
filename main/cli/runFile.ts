import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { messageOf, UserError } from '../../core/errors.ts';
import { Closers } from '../closers.ts';
import { builtInCommands } from '../commands/builtIn.ts';
import { Settings } from '../config/settings.ts';
import { Engine } from '../engine.ts';
import { readText } from '../files.ts';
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
  const commands = builtInCommands();
  await forEachLine((line) => commands.check(line));

  await using closers = new Closers();
  if (project === undefined) {
    const scratch = await mkdtemp(join(tmpdir(), 'backlot-'));
    closers.add(() => rm(scratch, { recursive: true, force: true }));
    project = join(scratch, 'scratch.backlot');
  }
  const settings = await Settings.open(configFolder);
  const engine = await Engine.start(await ensureProject(project, settings), { clock: systemClock, settings });
  closers.add(() => engine.close());
  for (const { text } of engine.workspace.unread) console.error(text);
  await forEachLine(async (line) => {
    const result = await engine.runLine(line);
    if (result !== null) console.log(JSON.stringify(result));
  });
}
