/** Finds and loads the modules in the user's plug-in folder. Code comes from nowhere else. */
import { existsSync } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { codeOf, messageOf, UserError } from '../../core/base/errors.ts';
import type { Clock } from '../../core/time/clock.ts';
import type { Plugin } from '../../plugin.d.ts';
import { fileError } from '../base/files.ts';
import { runInWorker } from '../base/jobs.ts';
import { workerScript } from '../base/paths.ts';
import { section } from '../config/sections.ts';
import type { Settings } from '../config/settings.ts';
import { importPlugin } from './module.ts';

export const LOAD_SECONDS = 10;
const MODULE = /\.m?js$/i;
const INDEXES = ['index.js', 'index.mjs'];

/** By file, since a disabled plug-in is never asked for its name. */
export const pluginsSection = section('plugins', z.looseObject({ disabled: z.array(z.string()).default(() => []) }));

/** One with neither a module nor an error is disabled. */
export interface FoundPlugin {
  file: string;
  module?: { path: string; plugin: Plugin };
  error?: string;
}

export function pluginFolder(settings: Settings): string {
  return join(settings.folder, 'plugins');
}

const found = new WeakMap<Settings, Promise<FoundPlugin[]>>();

/** In the order of their files' names. The folder is read once for each opening of the settings. It never rejects. */
export function findPlugins(settings: Settings, clock: Clock): Promise<FoundPlugin[]> {
  const plugins = found.get(settings) ?? readFolder(settings, clock);
  found.set(settings, plugins);
  return plugins;
}

async function readFolder(settings: Settings, clock: Clock): Promise<FoundPlugin[]> {
  const folder = pluginFolder(settings);
  const names = await readdir(folder).catch((error: unknown) => {
    if (codeOf(error) !== 'ENOENT') settings.warnings.push(fileError('read the plug-in folder', folder, error).message);
    return [];
  });
  const { disabled } = settings.get(pluginsSection);
  const read = async (file: string): Promise<FoundPlugin[]> => {
    const isFolder = (await stat(join(folder, file)).catch(() => undefined))?.isDirectory();
    if (!isFolder && !MODULE.test(file)) return [];
    if (disabled.includes(file)) return [{ file }];
    try {
      const path = isFolder ? indexOf(join(folder, file)) : join(folder, file);
      return [{ file, module: { path, plugin: await load(path, clock) } }];
    } catch (error) {
      return [{ file, error: messageOf(error) }];
    }
  };
  const files = names.filter((file) => !file.startsWith('.') && file !== 'node_modules').sort();
  return (await Promise.all(files.map(read))).flat();
}

function indexOf(folder: string): string {
  const path = INDEXES.map((name) => join(folder, name)).find((index) => existsSync(index));
  if (!path) throw new UserError(`The folder has no ${INDEXES.join(' or ')}.`);
  return path;
}

/** Tries the module in a thread first, where an endless loop, an exit or a half-done start can be thrown away. */
async function load(path: string, clock: Clock): Promise<Plugin> {
  const abort = new AbortController();
  const late = Promise.withResolvers<never>();
  const cancel = clock.after(LOAD_SECONDS, () => {
    abort.abort(new UserError(`It did not load within ${LOAD_SECONDS} seconds.`));
    late.reject(abort.signal.reason);
  });
  const job = { signal: abort.signal, progress: (): void => {} };
  const trial = runInWorker(workerScript('pluginTrial', import.meta.dirname), path, job);
  try {
    return await Promise.race([trial.then(() => importPlugin(path)), late.promise]);
  } finally {
    cancel();
  }
}
