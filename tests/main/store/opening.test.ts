import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { closing } from '../../../main/store/projectFile.ts';
import { playedX, startRig, storedRows, TRAIT } from '../../support/rig.ts';
import { startStudio } from '../../support/studio.ts';

const PAGE = 16_384;

/** A closed project of two takes, in which a page of the second one's samples is overwritten. */
async function damagedProject({ megabytes, then = '', table = 'chunks' }) {
  const rig = await startRig();
  await rig.recordRamp(10);
  await rig.type('LastFrame 600\nGoToFrame 0\nRecordTake');
  rig.wand.perform(20.1, 60, (time) => ({ XYZ: [time, 0, 0] }));
  await rig.engine.close();
  const db = new Sqlite(rig.path);
  const pages = db.prepare(`SELECT pageno FROM dbstat WHERE name = ? AND pagetype = 'leaf'`).pluck().all(table);
  db.exec(`CREATE TABLE filler AS SELECT zeroblob(${megabytes} * 1048576); ${then}`).close();
  const page = pages[Math.floor(pages.length * 0.6)];
  writeFileSync(rig.path, readFileSync(rig.path).fill(0xab, (page - 1) * PAGE, page * PAGE));
  return rig;
}

test('a large project with damaged samples opens, plays its other takes, records, and can be saved sound', async () => {
  const { folder } = await damagedProject({ megabytes: 33 });
  const studio = await startStudio({ folder, reopen: true });
  await expect(studio.run('Export', join(folder, 'out.chan'))).rejects.toThrow('is damaged');
  expect(await playedX(studio, 590)).toBeCloseTo(590 / 30);
  await studio.run('ChooseTake', TRAIT, 1);
  expect(await playedX(studio, 30)).toBeCloseTo(11);
  await studio.type('LastFrame 60\nGoToFrame 0\nRecordTake');
  studio.clock.advance(2.1);
  await studio.run('SaveScene');
  await studio.run('SaveSceneAs', join(folder, 'sound.backlot'));
  expect(studio.engine.workspace.notices.unread.at(-1).text).toContain(`lacks samples of take 2 of ${TRAIT}.`);
  expect(await studio.run('ListTakes', TRAIT)).toMatchObject([{ seconds: 2 }, { seconds: 20 }, { seconds: 2 }]);
  const kept = storedRows(studio, 2);
  expect(kept.at(-1)[0]).toBe(20);
  expect(kept.length).toBeGreaterThan(900);
});

test('a large damaged project still opens after a take was deleted, and none of its pages is freed', async () => {
  const { folder, path } = await damagedProject({ megabytes: 33 });
  const studio = await startStudio({ folder, reopen: true });
  await studio.run('DeleteTake', TRAIT, 1);
  expect(await (await studio.reopen()).run('ListTakes', TRAIT)).toMatchObject([{ number: 2 }]);
  using db = closing(new Sqlite(path, { readonly: true }));
  expect(db.prepare('SELECT count(DISTINCT recording) FROM chunk_index').pluck().get()).toBe(4);
});

test.each([
  ['is small', { megabytes: 1 }],
  ['has damage outside the samples', { megabytes: 33, table: 'documents' }],
  ['was not closed in order', { megabytes: 33, then: 'PRAGMA journal_mode = WAL' }],
])('a damaged project that %s is refused and left untouched', async (_, how) => {
  const { path } = await damagedProject(how);
  const bytes = readFileSync(path);
  await expect((await startStudio()).run('LoadScene', path)).rejects.toThrow('is damaged');
  expect(readFileSync(path).equals(bytes)).toBe(true);
});
