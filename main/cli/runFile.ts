import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { UserError } from '../../core/base/errors.ts';
import { Engine } from '../app/engine.ts';
import { Closers } from '../base/closers.ts';
import { systemClock } from '../base/systemClock.ts';
import { onStopRequest } from '../base/untilStopped.ts';
import { Settings } from '../config/settings.ts';
import { forEachLine } from '../scripts/commandFile.ts';
import { readSource } from '../scripts/source.ts';
import { ensureProject } from '../server/serve.ts';

export interface RunFileOptions {
  project: string | undefined;
  args: string[];
  configFolder: string;
}

/**
 * Runs a script or a file of commands. The engine starts in a temporary project, so that the lines are checked against
 * all its commands before the user's project is opened or created.
 */
export async function runFile(script: string, { project, args, configFolder }: RunFileOptions): Promise<void> {
  const source = await readSource(script, configFolder);
  await using closers = new Closers();
  const stopped = new AbortController();
  closers.add(onStopRequest(() => stopped.abort(new UserError('It was cancelled.'))));
  const scratch = await mkdtemp(join(tmpdir(), 'backlot-'));
  closers.add(() => rm(scratch, { recursive: true, force: true }));
  const settings = await Settings.open(configFolder);
  const scratchProject = await ensureProject(join(scratch, 'scratch.backlot'), settings);
  const engine = await Engine.start(scratchProject, { clock: systemClock, settings, resumeOutputs: false });
  closers.add(() => engine.close());
  const { workspace, commands } = engine;
  for (const { text } of workspace.notices.unread) console.error(text);
  closers.add(
    workspace.journal.added.on(({ kind, text }) => {
      if (kind === 'warning' || kind === 'error') console.error(text);
    }),
  );

  if (source.language === 'commands') await forEachLine(source, (line) => commands.check(line));
  if (project !== undefined) await workspace.projects.load(await ensureProject(project, settings));
  await workspace.scripts.run(source, { args, terminal: (text) => console.log(text), signal: stopped.signal });
}
