import { existsSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { messageOf } from '../../core/base/errors.ts';
import type { WorkspaceParts } from '../app/assemble.ts';
import { Engine } from '../app/engine.ts';
import { Closers } from '../base/closers.ts';
import { systemClock } from '../base/systemClock.ts';
import { createDemo } from '../commands/demo.ts';
import { generalSection, preferredProject } from '../config/general.ts';
import { openLog } from '../config/log.ts';
import { announce } from '../config/running.ts';
import { projectsSection } from '../config/sections.ts';
import { configFolder, Settings } from '../config/settings.ts';
import { createProjectFile, PROJECT_EXTENSION } from '../store/projectFile.ts';
import { startServer, type StudioServer } from './server.ts';

export interface ServeOptions {
  /** Created empty if missing. Left out, the last project opens, or else the demo stage. */
  project?: string;
  configDir?: string;
  port?: number;
}

export interface ServedStudio extends StudioServer {
  engine: Engine;
}

export async function ensureProject(file: string, settings: Settings): Promise<string> {
  const path = resolve(file);
  if (!existsSync(path)) await createProjectFile(path, preferredProject(settings));
  return path;
}

async function ensureDemo(folder: string): Promise<string> {
  const path = join(folder, `Demo${PROJECT_EXTENSION}`);
  await mkdir(folder, { recursive: true });
  if (!existsSync(path)) await createDemo(path);
  return path;
}

async function startEngine({ project, configDir }: ServeOptions, parts: WorkspaceParts): Promise<Engine> {
  if (project !== undefined) return Engine.start(await ensureProject(project, parts.settings), parts);
  // A chosen settings folder keeps a set-up self-contained, so the demo goes there too.
  const demoFolder = configDir === undefined ? join(homedir(), 'Documents', 'Backlot') : parts.settings.folder;
  const [last] = parts.settings.get(projectsSection).recent;
  const { ReopenLastProject } = parts.settings.get(generalSection);
  try {
    if (ReopenLastProject && last !== undefined) return await Engine.start(last, parts);
  } catch (error) {
    // Starting must stay possible when the last project has gone or is damaged.
    parts.settings.warnings.push(`The last project was not reopened. ${messageOf(error)}`);
  }
  return Engine.start(await ensureDemo(demoFolder), parts);
}

/** Starts the engine and its server. Both shells and `backlot serve` go through here. */
export async function serveStudio(options: ServeOptions): Promise<ServedStudio> {
  // In a long take V8 would grow its young generation to 128 MB. A process that others start cannot be given a limit.
  setFlagsFromString('--semi-space-growth-factor=1');
  const settings = await Settings.open(configFolder(options.configDir));
  await using closers = new Closers();
  const { log, close: closeLog } = openLog(settings.folder);
  closers.add(closeLog);
  const engine = await startEngine(options, {
    clock: systemClock,
    settings,
    log,
    remember: true,
    usualManagers: ['hid', 'window'],
  });
  closers.add(() => engine.close());
  engine.workspace.scripts.warm();
  const server = await startServer(engine, options.port ?? 0);
  closers.add(() => server.close());
  closers.add(await announce(settings.folder, server.url, server.token));
  const owned = closers.move();
  let closed: Promise<void> | undefined;
  return { ...server, engine, close: () => (closed ??= owned.close()) };
}
