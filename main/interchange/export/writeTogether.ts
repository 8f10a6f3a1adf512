import { copyFile, link, lstat, mkdtemp, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { UserError } from '../../../core/base/errors.ts';
import { fileError, writeWhole } from '../../base/files.ts';

interface FileToWrite {
  path: string;
  data: string | Uint8Array;
}

/** Keeps what is at `path` under another name, and gives the way to put things back as they are now. */
async function backUp(path: string, copy: string): Promise<() => Promise<void>> {
  const there = await lstat(path).catch(() => undefined);
  if (!there) return () => rm(path, { force: true });
  if (there.isDirectory()) throw new UserError(`Cannot write ${path}: it is a folder.`);
  await link(path, copy).catch(() => copyFile(path, copy));
  return () => rename(copy, path);
}

/** Writes files of one folder: all of them, or after a failure or cancelling none. Each appears complete. */
export async function writeTogether(files: readonly FileToWrite[], signal: AbortSignal): Promise<void> {
  signal.throwIfAborted();
  if (files.length === 1) return writeWhole(files[0].path, files[0].data);
  let [current] = files;
  let staging: string | undefined;
  const undo: (() => Promise<void>)[] = [];
  try {
    staging = await mkdtemp(join(dirname(current.path), '.export-'));
    for (const [index, file] of files.entries()) {
      current = file;
      await writeFile(join(staging, `new${index}`), file.data, { flush: true });
      signal.throwIfAborted();
    }
    for (const [index, file] of files.entries()) {
      current = file;
      const restore = await backUp(file.path, join(staging, `old${index}`));
      await rename(join(staging, `new${index}`), file.path);
      undo.push(restore);
    }
  } catch (error) {
    for (const restore of undo) await restore();
    throw fileError('write', current.path, error);
  } finally {
    if (staging) await rm(staging, { recursive: true, force: true });
  }
}
