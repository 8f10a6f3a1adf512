import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { newAsset } from '../../../main/store/batch.ts';
import { playedX, startRig, storedRows, TRAIT } from '../../support/rig.ts';
import { startStudio } from '../../support/studio.ts';

const projectOf = (studio) => studio.engine.workspace.session.project;

async function recordedRig() {
  const rig = await startRig();
  await rig.type(
    `AddNull Crane\nAddNull Prop\nAddNull Hood\nParentItem Cam\nSelectItem Cam\nParentItem Crane\nAddCharacter Op ${TRAIT}`,
  );
  await rig.recordRamp(5);
  await rig.engine.workspace.session.settled();
  await rig.engine.workspace.session.store.saved();
  return rig;
}

test('an item comes with its family, samples and thumbnail, and they are there after reopening', async () => {
  const rig = await recordedRig();
  const { store, document } = rig.engine.workspace.session;
  const asset = newAsset(Buffer.from('picture'));
  store.save({ assets: [asset] });
  document.amend((draft) => (Object.values(draft.takes)[0].thumbnail = asset.id));
  await store.saved();

  let studio = await startStudio();
  expect((await studio.run('ListProjectItems', rig.path)).map(({ name }) => name)).toEqual([
    'Crane',
    'Cam',
    'Hood',
    'Prop',
  ]);
  expect(await studio.run('MergeProject', rig.path, 'cam')).toEqual(['Cam', 'Crane', 'Hood']);
  expect(await playedX(studio, 30)).toBeCloseTo(6);
  studio = await studio.reopen();
  expect(storedRows(studio)).toEqual(storedRows(rig));
  expect(await studio.run('ListTraits')).toMatchObject([{ character: 'Op', take: 1 }]);
  expect(String(studio.engine.workspace.session.store.asset(asset.id))).toBe('picture');
});

test('merging a project into itself renames, renews every id and is one step, locks or not', async () => {
  const rig = await recordedRig();
  await rig.type(`AddTrait Hood Motion\nAddNode ItemMotion:Hood StudioTrait
    SetNodeOption ItemMotion:Hood StudioTrait1 Trait ${TRAIT}\nSetTrait ${TRAIT} lock on`);
  const before = projectOf(rig);
  expect(await rig.run('MergeProject', rig.path)).toEqual(['Cam (2)', 'Crane (2)', 'Prop (2)', 'Hood (2)']);
  const added = ['items', 'traits', 'takes', 'characters'].flatMap((part) =>
    Object.values(projectOf(rig)[part]).filter(({ id }) => !before[part][id]),
  );
  expect(added).toHaveLength(8);
  const oldIds = JSON.stringify(before).match(/"_\w+"/g);
  expect(oldIds.filter((id) => JSON.stringify(added).includes(id))).toEqual([]);
  await rig.run('Undo');
  expect(projectOf(rig)).toEqual({ ...before, passState: { ...before.passState, spent: expect.anything() } });
});

test('a merge that fails changes nothing', async () => {
  const rig = await recordedRig();
  const [text, copy] = [join(rig.folder, 'text.backlot'), join(rig.folder, 'copy.backlot')];
  writeFileSync(text, 'Not a project. '.repeat(20));
  await rig.run('SaveSceneCopy', copy);
  new Sqlite(copy).exec('UPDATE chunks SET crc = crc + 1').close();
  const before = projectOf(rig);
  await expect(rig.run('MergeProject', text)).rejects.toThrow('not a Backlot project');
  await expect(rig.run('MergeProject', copy, 'Camm')).rejects.toThrow('Did you mean "Cam"?');
  await expect(rig.run('MergeProject', copy, 'Cam')).rejects.toThrow('checksum');
  expect(projectOf(rig)).toBe(before);
});
