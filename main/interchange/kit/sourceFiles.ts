import { readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join, parse, resolve } from 'node:path';
import { UserError } from '../../../core/base/errors.ts';
import { nameKey } from '../../../core/base/names.ts';
import { fileError } from '../../base/files.ts';
import { Decoding } from './decoding.ts';
import type { SourceFile } from './importer.ts';

export const MAX_IMPORT_BYTES = 500 * 2 ** 20;

export function readSourceFile(path: string, decoding = new Decoding()): SourceFile {
  try {
    const info = statSync(path);
    if (!info.isFile()) throw new UserError(`${path} is not a file.`);
    if (info.size > MAX_IMPORT_BYTES)
      throw new UserError(`${path} is larger than the limit of ${MAX_IMPORT_BYTES / 2 ** 20} MB.`);
    const bytes = readFileSync(path);
    return { path, stem: parse(path).name, bytes, text: (part = bytes) => decoding.text(part), decode: decoding.name };
  } catch (error) {
    throw fileError('read', path, error);
  }
}

/** Follows a path's parts from a folder, each in any letter case. */
function follow(folder: string, parts: readonly string[]): string | undefined {
  let path = folder;
  try {
    for (const part of parts) {
      const exact = statSync(join(path, part), { throwIfNoEntry: false });
      const name = exact
        ? part
        : readdirSync(path).find((entry) => nameKey(entry.normalize()) === nameKey(part.normalize()));
      if (name === undefined) return undefined;
      path = join(path, name);
    }
    return statSync(path).isFile() ? path : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Finds a file that another refers to by a path from any machine. It tries the path, and ever shorter ends of it down
 * to the bare name, from the content folder, the referring file's folder and the two above that. It never follows a
 * reference to another computer.
 */
export function findReferenced(reference: string, from: string, contentFolder?: string): string | undefined {
  const slashed = reference
    .trim()
    .replace(/^file:\/*/i, '/')
    .replaceAll('\\', '/');
  const parts = slashed
    .replace(/^\/?[^/]*:/, '')
    .split('/')
    .filter((part) => part !== '' && part !== '.');
  if (parts.length === 0 || parts.length > 64) return undefined;
  const home = dirname(resolve(from));
  const folders = [...(contentFolder ? [contentFolder] : []), home, dirname(home), dirname(dirname(home))];
  if (isAbsolute(slashed) && !slashed.startsWith('//')) {
    const whole = follow(parse(resolve(slashed)).root, parts);
    if (whole) return whole;
  }
  for (let skipped = 0; skipped < parts.length; skipped++) {
    for (const folder of folders) {
      const found = follow(folder, parts.slice(skipped));
      if (found) return found;
    }
  }
  const name = parts[parts.length - 1];
  return folders
    .flatMap((folder) => ['Objects', 'Images', 'Textures'].map((usual) => follow(folder, [usual, name])))
    .find(Boolean);
}
