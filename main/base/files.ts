import { isUtf8 } from 'node:buffer';
import { statSync } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { codeOf, messageOf, UserError } from '../../core/base/errors.ts';

const CAUSES = new Map([
  ['ENOENT', 'it does not exist'],
  ['ENOTDIR', 'part of its path is not a folder'],
  ['EISDIR', 'it is a folder'],
  ['EACCES', 'permission was denied'],
  ['EPERM', 'permission was denied'],
  ['EROFS', 'the disk is read-only'],
  ['ENOSPC', 'the disk is full'],
  ['SQLITE_FULL', 'the disk is full'],
  ['SQLITE_READONLY', 'it is read-only'],
  ['ENAMETOOLONG', 'its name is too long'],
]);

/** Why a file operation failed, in a few plain words. */
export function causeOf(error: unknown): string {
  return CAUSES.get(codeOf(error) ?? '') ?? messageOf(error);
}

export function fileError(verb: string, path: string, error: unknown): UserError {
  if (error instanceof UserError) return error;
  const noFolder = codeOf(error) === 'ENOENT' && !statSync(dirname(path), { throwIfNoEntry: false });
  const cause = noFolder ? `the folder ${dirname(path)} does not exist` : causeOf(error);
  return new UserError(`Cannot ${verb} ${path}: ${cause}.`, { cause: error });
}

/** The file is either complete or as it was. */
export async function writeWhole(path: string, data: string | Uint8Array, mode?: number): Promise<void> {
  const bytes = typeof data === 'string' ? data : Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  await writeFileAtomic(path, bytes, { mode }).catch((error: unknown) => {
    throw fileError('write', path, error);
  });
}

export async function readBytes(path: string, maxBytes: number): Promise<Buffer> {
  try {
    const info = await stat(path);
    if (!info.isFile() && !info.isDirectory()) throw new UserError(`Cannot read ${path}: it is not an ordinary file.`);
    if (info.size > maxBytes) {
      throw new UserError(`${path} is larger than the limit of ${Math.round(maxBytes / 2 ** 20)} MB.`);
    }
    return await readFile(path);
  } catch (error) {
    throw fileError('read', path, error);
  }
}

/** What a byte-order mark says. UTF-16 without one shows as zeros in every other byte of text that is mostly ASCII. */
export function markedEncoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return 'utf-8';
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const zeros = [0, 0];
  const head = bytes.subarray(0, 512);
  head.forEach((byte, index) => (zeros[index % 2] += Number(byte === 0)));
  if (zeros[1] > head.length / 4 && zeros[1] > 4 * zeros[0]) return 'utf-16le';
  if (zeros[0] > head.length / 4 && zeros[0] > 4 * zeros[1]) return 'utf-16be';
  return undefined;
}

/** Text as people save it: unless told, UTF-8 or UTF-16, marked or not, else Windows-1252. Every line ends in `\n`. */
export function decodeText(
  bytes: Uint8Array,
  encoding = markedEncoding(bytes) ?? (isUtf8(bytes) ? 'utf-8' : 'windows-1252'),
): string {
  const text = new TextDecoder(encoding).decode(bytes);
  // eslint-disable-next-line no-control-regex -- old DOS editors end a file with Ctrl+Z, which ICU's Shift-JIS moves
  return text.replace(/\r\n?/g, '\n').replace(/^\uFEFF+|[\x1A\x1C]$/g, '');
}

export async function readText(path: string, maxBytes: number): Promise<string> {
  return decodeText(await readBytes(path, maxBytes));
}

export function isSameFile(a: string, b: string): boolean {
  try {
    const [first, second] = [statSync(a, { bigint: true }), statSync(b, { bigint: true })];
    return first.dev === second.dev && first.ino === second.ino;
  } catch {
    return false;
  }
}
