import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, onTestFinished, test, vi } from 'vitest';
import { openSnapshot } from '../../../main/store/projectSnapshot.ts';
import { Writer } from '../../../main/store/writer.ts';
import { playedX, startRig, storedRows } from '../../support/rig.ts';
import { startStudio } from '../../support/studio.ts';

const sql = (path, text) => new Sqlite(path).exec(text).close();
const alarmOf = async (studio) => (await studio.run('GetStudio')).alarm;

test.each(['sending', 'silent'])('the disk is never 250 ms behind a %s device', async (device) => {
  const rig = await startRig();
  await rig.run('RecordTake');
  for (let step = 1; step <= 70; step++) {
    rig.clock.advanceTo(step / 100);
    if (device === 'sending') rig.wand.send({ XYZ: [step, 0, 0] });
    await rig.engine.workspace.session.store.saved();
    using snapshot = openSnapshot(rig.path);
    const [take] = Object.values(snapshot.project.takes);
    expect(step / 100 - take.end).toBeLessThan(device === 'sending' ? 0.1 : 0.25);
  }
});

test('failing writes raise the alarm, lose no sample and catch up when they work again', async () => {
  const rig = await startRig();
  sql(rig.path, `CREATE TRIGGER failing BEFORE INSERT ON chunks BEGIN SELECT RAISE(ABORT, 'disk I/O error'); END`);
  await rig.recordRamp(10);
  await expect.poll(() => alarmOf(rig)).toContain('cannot be saved: disk I/O error');
  expect(await playedX(rig, 30)).toBeCloseTo(11);
  await expect(rig.run('NewScene', join(rig.folder, 'next.backlot'))).rejects.toThrow('cannot be saved');
  const held = storedRows(rig);
  sql(rig.path, 'DROP TRIGGER failing');
  rig.clock.advance(1);
  await expect.poll(() => alarmOf(rig)).toBeNull();
  expect(held.length).toBeGreaterThan(120);
  expect(storedRows(await rig.reopen())).toEqual(held);
});

test('saving under another name rescues what the disk refused', async () => {
  const rig = await startRig();
  const write = vi.spyOn(Writer.prototype, 'write').mockRejectedValue(new Error('the disk is full'));
  onTestFinished(() => write.mockRestore());
  await rig.recordRamp(10);
  await rig.run('SaveSceneAs', join(rig.folder, 'rescued.backlot'));
  write.mockRestore();
  expect(await playedX(rig, 30)).toBeCloseTo(11);
  expect(await alarmOf(rig)).toBeNull();
});

test('a closed project is one file', async () => {
  const rig = await startRig();
  await rig.recordRamp();
  await rig.engine.close();
  expect(readdirSync(rig.folder).sort()).toEqual(['config', 'test.backlot']);
});

test('damaged samples are reported: playback passes over them and an export refuses', async () => {
  const rig = await startRig();
  await rig.recordRamp(10);
  await rig.engine.close();
  sql(rig.path, 'UPDATE chunks SET data = zeroblob(length(data)) WHERE start <= 1 AND end >= 0.9');
  const studio = await startStudio({ folder: rig.folder, reopen: true });
  await studio.run('GoToFrame', 29);
  await playedX(studio, 29);
  expect(await playedX(studio, 15)).toBeCloseTo(10.5);
  expect(studio.engine.workspace.notices.unread).toMatchObject([
    { level: 'error', text: expect.stringContaining('checksum') },
  ]);
  const out = join(rig.folder, 'out.chan');
  await expect(studio.run('Export', out)).rejects.toThrow('is damaged');
  expect(existsSync(out)).toBe(false);
});
