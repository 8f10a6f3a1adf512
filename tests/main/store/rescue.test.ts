import { readdirSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { readRecording } from '../../../core/take/takeReader.ts';
import { openSnapshot } from '../../../main/store/projectSnapshot.ts';
import { Writer } from '../../../main/store/writer.ts';
import { playedX, startRig, TRAIT } from '../../support/rig.ts';
import { startStudio } from '../../support/studio.ts';

/** Fails every write of the writer that is used next, and of no other. */
function failDisk() {
  const { write } = Writer.prototype;
  const failing = new Set();
  const spy = vi.spyOn(Writer.prototype, 'write').mockImplementation(function (batch) {
    if (failing.size === 0) failing.add(this);
    return failing.has(this) ? Promise.reject(new Error('the disk is full')) : write.call(this, batch);
  });
  onTestFinished(() => spy.mockRestore());
}

function storedX(path) {
  using snapshot = openSnapshot(path);
  const [take] = Object.values(snapshot.project.takes);
  const { rows, count } = readRecording(snapshot.chunks, take.recording, 9);
  return { take, xs: Array.from({ length: count }, (_, row) => rows[10 * row + 1]) };
}

function wipe(path) {
  for (const suffix of ['', '-wal']) truncateSync(path + suffix);
  writeFileSync(path, Buffer.alloc(8192, 0xff));
}

const fates = {
  'is sound': () => {},
  'is full': failDisk,
  'has gone': (path) => (failDisk(), rmSync(path)),
  'is unreadable': (path) => (failDisk(), wipe(path)),
};
// Windows does not let an open file be removed.
const possible = Object.keys(fates).filter((fate) => process.platform !== 'win32' || fate !== 'has gone');

test.each(possible)('a take goes on elsewhere, with every sample, when the old file %s', async (fate) => {
  const rig = await startRig();
  let step = 0;
  const feed = (count) => {
    for (let left = count; left > 0; left--) {
      rig.clock.advanceTo(++step / 100);
      rig.wand.send({ XYZ: [step, 0, 0] });
    }
  };
  rig.wand.send({ XYZ: [-1, 0, 0] });
  await rig.type('LastFrame 3000\nRecordTake');
  feed(50);
  await rig.run('SaveScene');
  fates[fate](rig.path);
  feed(50);
  const path = join(rig.folder, 'elsewhere.backlot');
  const saving = rig.run('SaveSceneAs', path);
  for (let turn = 0; turn < 30; turn++, await nextTurn()) feed(5);
  await saving;
  expect(await rig.run('GetStudio')).toMatchObject({ recording: true, alarm: null, project: path });
  feed(50);
  await rig.run('Pause');
  await rig.run('ResolveTake', TRAIT, 1);
  expect(rig.engine.workspace.notices.unread).toEqual([]);
  await rig.run('DeleteTake', TRAIT, 2);
  await rig.engine.close();
  const { take, xs } = storedX(path);
  expect(take).toMatchObject({ recovered: false, samples: 301 });
  expect(xs).toEqual([-1, ...Array.from({ length: 300 }, (_, n) => n + 1)]);
});

test('a place that cannot be written is refused, and another can be tried', async () => {
  const rig = await startRig();
  failDisk();
  await rig.recordRamp(10);
  await expect(rig.run('SaveSceneAs', join(rig.folder, 'none', 'a.backlot'))).rejects.toThrow('does not exist');
  await rig.run('SaveSceneAs', join(rig.folder, 'b.backlot'));
  expect(await playedX(rig, 30)).toBeCloseTo(11);
});

test('takes that went with the old file are named', async () => {
  const rig = await startRig();
  await rig.recordRamp(10);
  const studio = await rig.reopen();
  wipe(rig.path);
  await studio.run('SaveSceneAs', join(rig.folder, 'elsewhere.backlot'));
  expect(studio.engine.workspace.notices.unread.at(-1).text).toContain(`lacks samples of take 1 of ${TRAIT}`);
});

test('quitting in mid-take on a full disk leaves a rescue copy, and the next start says where', async () => {
  const rig = await startRig();
  failDisk();
  await rig.run('RecordTake');
  rig.wand.perform(1, 50, (time) => ({ XYZ: [time, 0, 0] }));
  rig.studio.closeFails = true;
  const { message } = await rig.engine.close().catch((error) => error);
  const folder = join(rig.folder, 'config', 'rescued');
  const path = join(folder, readdirSync(folder)[0]);
  expect(message).toContain(path);
  expect(storedX(path).xs).toEqual([-1, ...Array.from({ length: 51 }, (_, n) => n / 50)]);
  const next = await startStudio({ folder: rig.folder, reopen: true, remember: true });
  expect(next.engine.workspace.notices.unread).toContainEqual({ level: 'error', text: message });
});
