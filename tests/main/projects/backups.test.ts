import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { emptyProject } from '../../../core/project/project.ts';
import { newAsset } from '../../../main/store/batch.ts';
import { createProjectFile } from '../../../main/store/projectFile.ts';
import { openSnapshot } from '../../../main/store/projectSnapshot.ts';
import { playedX, startRig } from '../../support/rig.ts';
import { startStudio } from '../../support/studio.ts';

async function backedUp() {
  const studio = await startStudio({ remember: true });
  await studio.type('SetSetting backups Interval 1\nListBackups');
  return studio;
}

function aMinuteLater(studio) {
  studio.clock.advance(65);
  return studio.run('ListBackups', studio.path);
}

test('a project is backed up on opening and when it has changed, and the oldest give way', async () => {
  const studio = await backedUp();
  await studio.run('SetSetting', 'backups', 'Keep', '2');
  const first = await aMinuteLater(studio);
  expect(first).toMatchObject([{ project: studio.path }]);
  await studio.run('AddCamera', 'A');
  const second = await aMinuteLater(studio);
  expect(second.slice(1)).toEqual(first);
  await studio.run('AddCamera', 'B');
  const third = await aMinuteLater(studio);
  expect(third.slice(1)).toEqual([second[0]]);
  await studio.engine.close();
  const again = await startStudio({ folder: studio.folder, reopen: true, remember: true });
  expect(await again.run('ListBackups')).toEqual(third);
});

test('a project is closed only once its backup has let go of it, so that it ends as one file', async () => {
  const studio = await backedUp();
  const { backups, session } = studio.engine.workspace.projects;
  const closing = vi.spyOn(session.store, 'close');
  let closedMeanwhile;
  vi.spyOn(backups, 'make').mockImplementationOnce(async (path, signal) => {
    using reader = openSnapshot(path);
    await once(signal, 'abort');
    await nextTurn();
    closedMeanwhile = closing.mock.calls.length > 0 && reader.db.open;
  });
  await studio.run('AddCamera', 'A');
  await createProjectFile(join(studio.folder, 'next.backlot'), emptyProject());
  studio.clock.advance(65);
  await studio.run('LoadScene', join(studio.folder, 'next.backlot'));
  expect(closedMeanwhile).toBe(false);
  expect(readdirSync(studio.folder).filter((name) => name.startsWith('test'))).toEqual(['test.backlot']);
});

test('backups stay within their room', async () => {
  const studio = await backedUp();
  await studio.run('SetSetting', 'backups', 'Room', '1');
  studio.engine.workspace.session.store.save({ assets: [newAsset(new Uint8Array(600_000))] });
  await studio.run('AddCamera', 'A');
  expect(await aMinuteLater(studio)).toHaveLength(2);
  await studio.run('AddCamera', 'B');
  expect(await aMinuteLater(studio)).toHaveLength(1);
});

test('a take postpones a backup, which restores to a new file only', async () => {
  const rig = await startRig({ remember: true });
  await rig.type('SetSetting backups Interval 1\nListBackups\nLastFrame 3000\nRecordTake');
  rig.wand.perform(70, 5, () => ({ XYZ: [7, 0, 0] }));
  expect(await rig.run('ListBackups')).toHaveLength(1);
  await rig.run('Pause');
  const [newest] = await aMinuteLater(rig);
  await expect(rig.run('RestoreBackup', newest.path, rig.path)).rejects.toThrow('already exists');
  const path = join(rig.folder, 'restored.backlot');
  await rig.run('RestoreBackup', newest.path, path);
  expect((await rig.run('GetStudio')).project).toBe(path);
  expect(await playedX(rig, 900)).toBe(7);
});

test.each([0, 16_384])('a project that is damaged from byte %i says that it has a backup', async (from) => {
  const studio = await backedUp();
  await studio.run('NewScene', join(studio.folder, 'other.backlot'));
  writeFileSync(studio.path, readFileSync(studio.path).fill(0xff, from));
  await expect(studio.run('LoadScene', studio.path)).rejects.toThrow('There is a backup from');
});
