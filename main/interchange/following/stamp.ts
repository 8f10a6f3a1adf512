import { stat } from 'node:fs/promises';

/** Changes whenever one of the files does. Undefined while the first is absent, as it is for a moment in many a save. */
export async function stampOf(files: readonly string[]): Promise<string | undefined> {
  const all = await Promise.all(files.map((file) => stat(file).catch(() => undefined)));
  return all[0] && all.map((info) => (info ? `${info.size}@${info.mtimeMs}` : 'absent')).join();
}
