import { execFileSync } from 'node:child_process';
import { closeSync, constants, openSync, readdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { ManualClock } from '../../../core/time/clock.ts';
import { systemClock } from '../../../main/base/systemClock.ts';
import { Writer } from '../../../main/store/writer.ts';
import { playedX, startRig, storedRows } from '../../support/rig.ts';
import { startStudio } from '../../support/studio.ts';

/** A rig whose writer hangs from now until `answer` is called. `wait` passes time for the disk. */
async function hangingRig() {
  const rig = await startRig();
  const diskTime = new ManualClock();
  const { promise: answered, resolve: answer } = Promise.withResolvers();
  const { write } = Writer.prototype;
  const hanging = new Set();
  const spies = [
    vi.spyOn(systemClock, 'every').mockImplementation((seconds, tick) => diskTime.every(seconds, tick)),
    vi.spyOn(Writer.prototype, 'write').mockImplementation(async function (batch) {
      if (hanging.size === 0) hanging.add(this);
      if (hanging.has(this)) await answered;
      return write.call(this, batch);
    }),
  ];
  onTestFinished(() => (answer(), spies.forEach((spy) => spy.mockRestore())));
  const wait = async (seconds) => (await nextTurn(), diskTime.advance(seconds));
  const alarm = async () => (await rig.run('GetStudio')).alarm;
  return { ...rig, answer, wait, alarm };
}

async function recordUntilAlarm(rig) {
  const recorded = rig.recordRamp(10);
  await rig.wait(2.5);
  expect(await rig.alarm()).toBeNull();
  await rig.wait(1);
  await recorded;
  expect(await rig.alarm()).toContain('cannot be saved: the disk does not answer');
}

test('a disk that hangs raises the alarm, commands still answer, and nothing is lost when it wakes', async () => {
  const rig = await hangingRig();
  await recordUntilAlarm(rig);
  expect(await playedX(rig, 30)).toBeCloseTo(11);
  await expect(rig.run('SaveScene')).rejects.toThrow('does not answer');
  const held = storedRows(rig);
  rig.answer();
  await expect.poll(rig.alarm).toBeNull();
  expect(storedRows(await rig.reopen())).toEqual(held);
});

async function expectSavedElsewhere(rig, saving) {
  const held = storedRows(rig);
  const path = join(rig.folder, 'elsewhere.backlot');
  await saving(rig.run('SaveSceneAs', path));
  expect(await rig.run('GetStudio')).toMatchObject({ alarm: null, project: path });
  await rig.engine.close();
  const next = await startStudio();
  await next.run('LoadScene', path);
  expect(held.length).toBeGreaterThan(120);
  expect(storedRows(next)).toEqual(held);
}

test('work can be saved elsewhere while the disk hangs', async () => {
  const rig = await hangingRig();
  await recordUntilAlarm(rig);
  await expectSavedElsewhere(rig, (saved) => saved);
});

test.skipIf(process.platform === 'win32')('when reading hangs too, the copy is built from memory', async () => {
  const rig = await hangingRig();
  await recordUntilAlarm(rig);
  // Opening a named pipe for reading blocks until someone opens it for writing.
  renameSync(rig.path, `${rig.path}.aside`);
  execFileSync('mkfifo', [rig.path]);
  onTestFinished(() => {
    const pipe = openSync(rig.path, constants.O_RDWR);
    renameSync(`${rig.path}.aside`, rig.path);
    closeSync(pipe);
  });
  await expectSavedElsewhere(rig, async (saved) => {
    await rig.wait(3.5);
    await saved;
  });
});

test('quitting while the disk hangs leaves a rescue copy first, and is no error if it then answers', async () => {
  const rig = await hangingRig();
  await recordUntilAlarm(rig);
  const held = storedRows(rig);
  const closed = rig.engine.close();
  const config = join(rig.folder, 'config');
  await expect.poll(() => readdirSync(config), { timeout: 20_000 }).toContain('rescue-note.txt');
  rig.answer();
  await closed;
  expect(readdirSync(config)).not.toContain('rescue-note.txt');
  const next = await startStudio();
  for (const path of [rig.path, join(config, 'rescued', readdirSync(join(config, 'rescued'))[0])]) {
    await next.run('LoadScene', path);
    expect(storedRows(next)).toEqual(held);
  }
});
