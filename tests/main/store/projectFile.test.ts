import { copyFileSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { demoProject } from '../../../core/project/demo.ts';
import { createProjectFile } from '../../../main/store/projectFile.ts';
import { openSnapshot } from '../../../main/store/projectSnapshot.ts';
import { startStudio } from '../../support/studio.ts';

const PAGE = 16_384;
const sql = (text) => (path) => new Sqlite(path).exec(text).close();

/** Leaves the file and journal as a kill would, after `before` and half way through a large transaction. */
const interrupted = (before) => (path) => {
  const live = `${path}.live`;
  copyFileSync(path, live);
  const db = new Sqlite(live).exec(`${before}; PRAGMA cache_size = 1; BEGIN; DELETE FROM documents;
    CREATE TABLE filler AS SELECT zeroblob(500000)`);
  for (const suffix of ['', '-journal']) copyFileSync(live + suffix, path + suffix);
  db.close();
};

async function besideStudio(spoil) {
  const studio = await startStudio();
  const path = join(studio.folder, 'other.backlot');
  await createProjectFile(path, demoProject());
  spoil(path);
  return { studio, path };
}

test.each([
  ['text', (path) => writeFileSync(path, 'Dear diary\n'.repeat(99)), 'is not a Backlot project'],
  ['an empty file', (path) => writeFileSync(path, ''), 'is not a Backlot project'],
  ["another program's database", sql('PRAGMA application_id = 7'), 'is not a Backlot project'],
  ["another program's unfinished database", interrupted('PRAGMA application_id = 7'), 'is not a Backlot project'],
  ['a newer project', sql('PRAGMA user_version = 99'), 'comes from a newer release'],
  ['an unfinished newer project', interrupted('PRAGMA user_version = 99'), 'comes from a newer release'],
  ['a project cut at a page', (path) => truncateSync(path, 2 * PAGE), 'is damaged'],
  ['a project cut in its first page', (path) => truncateSync(path, 300), 'is damaged'],
  [
    'a project with overwritten pages',
    (path) => writeFileSync(path, readFileSync(path).fill(0xab, PAGE, 3 * PAGE)),
    'is damaged',
  ],
  ['a broken entry', sql(`UPDATE documents SET json = '{' WHERE part = 'scene'`), 'is damaged'],
  ['a trait without its item', sql(`DELETE FROM documents WHERE part = 'items'`), 'is damaged'],
  ['a missing table', sql('DROP TABLE chunks'), 'is damaged'],
])('%s is refused and left untouched', async (_, spoil, cause) => {
  const { studio, path } = await besideStudio(spoil);
  const bytes = readFileSync(path);
  await expect(studio.run('LoadScene', path)).rejects.toThrow(`${path} ${cause}`);
  expect(() => openSnapshot(path)).toThrow(`${path} ${cause}`);
  expect(readFileSync(path).equals(bytes)).toBe(true);
  expect(await studio.run('GetStudio')).toMatchObject({ project: studio.path });
});

test('a project with an unfinished transaction opens as it was before it', async () => {
  const { studio, path } = await besideStudio(interrupted(''));
  await studio.run('LoadScene', path);
  expect(await studio.run('ListItems')).toContainEqual({ name: 'Camera', type: 'camera', parent: 'eye origin' });
});

test.each(['NewScene', 'SaveSceneAs', 'SaveSceneCopy'])('%s never replaces a file', async (command) => {
  const { studio, path } = await besideStudio((file) => writeFileSync(file, 'mine'));
  await expect(studio.run(command, path)).rejects.toThrow('already exists');
  expect(readFileSync(path, 'utf8')).toBe('mine');
});
