/** Files of every format, made by scripts/makeFixtures.js in its day and never made again. */
import { copyFileSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { readRecording } from '../../../core/take/takeReader.ts';
import { generalSection } from '../../../main/config/general.ts';
import { FORMAT as SETTINGS_FORMAT } from '../../../main/config/stored.ts';
import { backupsSection } from '../../../main/projects/backups.ts';
import { FORMAT_VERSION } from '../../../main/store/migrations.ts';
import { closing } from '../../../main/store/projectFile.ts';
import { openSnapshot } from '../../../main/store/projectSnapshot.ts';
import { scratchFolder } from '../../support/files.ts';
import { storedRows, TRAIT } from '../../support/rig.ts';
import { closeTo, startStudio } from '../../support/studio.ts';

const fixture = (name) => join(import.meta.dirname, '../../fixtures/formats', name);
const upTo = (last) => Array.from({ length: last }, (_, index) => index + 1);

function contents(path) {
  using db = closing(new Sqlite(path, { readonly: true }));
  return {
    format: db.pragma('user_version', { simple: true }),
    sound: db.pragma('integrity_check', { simple: true }),
    documents: db.prepare('SELECT * FROM documents ORDER BY part, id').all(),
    chunks: db.prepare('SELECT recording, start, end, samples, crc, data FROM chunks ORDER BY 1, 2').all(),
  };
}

test.each(upTo(FORMAT_VERSION))('a project of format %i opens, plays and solves again', async (format) => {
  const folder = scratchFolder();
  copyFileSync(fixture(`project-${format}.backlot`), join(folder, 'test.backlot'));
  const studio = await startStudio({ folder, reopen: true });
  expect(await studio.run('GetStudio')).toMatchObject({ framesPerSecond: 25, lastFrame: 50 });
  expect((await studio.run('GetItem', 'Mark')).position).toEqual([1, 2, 3]);
  expect(await studio.run('ListTakes', TRAIT)).toMatchObject([
    { number: 1, seconds: 2, recovered: false, devices: ['Simulated wand'], gaps: [[1, 1.5]] },
  ]);
  expect((await studio.type('PlayTakes on\nGoToFrame 20\nGetItem Cam')).position).toEqual(closeTo([0.8, 1.5, -1.6]));
  await studio.run('ResolveTake', TRAIT, 1);
  expect(storedRows(studio, 2)).toEqual(storedRows(studio, 1));
});

const OLDER = upTo(FORMAT_VERSION - 1);

test.each(OLDER)('a project of format %i is backed up as it was, and upgraded with every byte', async (format) => {
  const folder = scratchFolder();
  const original = fixture(`project-${format}.backlot`);
  copyFileSync(original, join(folder, 'test.backlot'));
  const studio = await startStudio({ folder, reopen: true });
  const [backup] = await studio.run('ListBackups');
  await studio.engine.close();
  const before = contents(original);
  expect(before.chunks.length).toBeGreaterThan(20);
  expect(contents(backup.path)).toEqual({ ...before, format });
  const after = contents(studio.path);
  const documents = after.documents.filter(({ part }) => part !== 'passes');
  expect({ ...after, documents }).toEqual({ ...before, format: FORMAT_VERSION });
  expect(after.documents.length - documents.length).toBe(1);
});

test.each(OLDER)('a project of format %i is read for export without being changed', (format) => {
  const path = join(scratchFolder(), 'old.backlot');
  copyFileSync(fixture(`project-${format}.backlot`), path);
  {
    using snapshot = openSnapshot(path);
    const [take] = Object.values(snapshot.project.takes);
    expect(readRecording(snapshot.chunks, take.recording, 9).count).toBe(take.samples);
  }
  expect(readFileSync(path).equals(readFileSync(fixture(`project-${format}.backlot`)))).toBe(true);
});

test.each(OLDER)('a take that a crash cut short in format %i is recovered', async (format) => {
  const folder = scratchFolder();
  const path = join(folder, 'test.backlot');
  copyFileSync(fixture(`project-${format}.backlot`), path);
  const open = `json_set(json, '$.open', json('true'), '$.end', 0, '$.samples', 0)`;
  new Sqlite(path).exec(`PRAGMA journal_mode = WAL; UPDATE documents SET json = ${open} WHERE part = 'takes'`).close();
  const studio = await startStudio({ folder, reopen: true });
  expect(await studio.run('ListTakes', TRAIT)).toMatchObject([{ seconds: 2, recovered: true }]);
});

test.each(upTo(SETTINGS_FORMAT))('settings of format %i are read', async (format) => {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'config'));
  copyFileSync(fixture(`settings-${format}.json`), join(folder, 'config', 'settings.json'));
  const { settings, notices, hub } = (await startStudio({ folder })).engine.workspace;
  expect(notices.unread).toEqual([]);
  expect(settings.get(generalSection).NewFrameRate).toBe('23.976');
  expect(settings.get(backupsSection).Keep).toBe(3);
  expect(hub.managers()).toMatchObject([{ kind: 'window', enabled: true }]);
});
