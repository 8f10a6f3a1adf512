import { findReferenced, readSourceFile } from '../../main/interchange/kit/sourceFiles.ts';

/** Runs one reader on a file, as the import job does: `{scene, notes}`. */
export async function readWith(importer, path, frameRate = { numerator: 30, denominator: 1 }) {
  const notes = [];
  const scene = await importer.read(readSourceFile(path), {
    frameRate,
    find(reference, from) {
      const found = findReferenced(reference, from.path);
      return found === undefined ? undefined : readSourceFile(found);
    },
    note: (text) => notes.push(text),
    progress() {},
  });
  return { scene, notes };
}
