import { statSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { basename, join, parse } from 'node:path';
import { readText } from '../base/files.ts';
import { packageRoot } from '../base/paths.ts';

const MAX_FILE_BYTES = 16 * 2 ** 20;

export interface Source {
  /** What errors call it. */
  name: string;
  code: string;
  language: 'javascript' | 'commands';
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

async function locate(path: string, settingsFolder: string): Promise<string> {
  if (basename(path) !== path || isFile(path)) return path;
  const wanted = path.toLowerCase();
  for (const folder of [join(settingsFolder, 'scripts'), join(packageRoot, 'examples', 'scripts')]) {
    const names = (await readdir(folder).catch(() => [])).sort();
    const found =
      names.find((name) => name.toLowerCase() === wanted) ??
      names.find((name) => parse(name).name.toLowerCase() === wanted);
    if (found) return join(folder, found);
  }
  return path;
}

/** A bare name, with or without its extension, also finds the user's scripts and then the examples. */
export async function readSource(path: string, settingsFolder: string): Promise<Source> {
  const file = await locate(path, settingsFolder);
  return {
    name: file === path ? path : basename(file),
    code: await readText(file, MAX_FILE_BYTES),
    language: /\.[cm]?js$/i.test(file) ? 'javascript' : 'commands',
  };
}
