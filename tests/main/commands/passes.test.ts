import { copyFileSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { openSnapshot } from '../../../main/store/projectSnapshot.ts';
import { root, scratchFolder } from '../../support/files.ts';
import { startRig, TRAIT } from '../../support/rig.ts';
import { closeTo, startStudio } from '../../support/studio.ts';

const FOCUS = 'Cam.FocalDistance';

/** The rig with a second trait, which has been heard. */
async function twoTraits() {
  const rig = await startRig();
  await rig.type(`AddTrait Cam FocalDistance\nLinkTrack Wand Fader ${FOCUS} Value`);
  rig.wand.send({ Fader: 1 });
  return rig;
}

const all = async ({ run }) => (await run('ListPasses')).flatMap((pass) => [pass, ...pass.versions]);
const slates = async (studio) => (await all(studio)).map(({ scene, shot, label }) => `${scene}/${shot}/${label}`);
const chosen = async (studio) => (await all(studio)).filter((pass) => pass.chosen).map(({ label }) => label);
const traitTakes = async ({ run }) => (await run('ListTraits')).map(({ take }) => take);
const numbers = ({ takes }) => takes.map(({ number }) => number);
const millimetres = async ({ run }) => {
  const { ZoomFactor, ApertureHeight } = (await run('GetItem', 'Cam')).channels;
  return ZoomFactor * ApertureHeight * 500;
};

/** A column of the last frame of an export. */
async function exported({ run, folder }, column, options) {
  const { path } = await run('ExportWith', join(folder, 'out.csv'), options);
  const rows = readFileSync(path, 'utf8').trim().split(/\r?\n/);
  return Number(rows.at(-1).split(',')[rows[0].split(',').indexOf(column)]);
}

test('each recording is one pass, numbered within its shot, and chosen whole', async () => {
  const rig = await twoTraits();
  await rig.run('AddTake', FOCUS);
  await rig.run('AddTake', FOCUS);
  await rig.recordRamp(0);
  await rig.recordRamp(10);
  await rig.type('Slate 1 B');
  await rig.recordRamp(20);
  await rig.run('KeepLast', 1);
  const passes = await rig.run('ListPasses');
  expect(await slates(rig)).toEqual(['1/A/1', '1/A/2', '1/B/1', '1/B/2']);
  expect(passes[0]).toMatchObject({
    number: 1,
    seconds: 2,
    takes: [
      { trait: TRAIT, number: 1 },
      { trait: FOCUS, number: 2 },
    ],
  });
  expect(passes[3]).toMatchObject({ made: 'kept', chosen: true });

  await rig.run('ChoosePass', passes[0].id);
  expect(await traitTakes(rig)).toEqual([1, 2]);
  await rig.run('ChooseTake', TRAIT, 2);
  expect((await all(rig)).map(({ chosen, mixed }) => [chosen, mixed])).toEqual(
    [true, true, false, false].map((mixed) => [false, mixed]),
  );
  await expect(rig.run('RatePass', 3)).rejects.toThrow('mixed');
  expect(await rig.type('ChoosePass 2\nNextPass')).toMatchObject({ slate: '1 / A / 1' });
  expect(await rig.type('PreviousPass\nUndo\nNextPass')).toMatchObject({ slate: '1 / A / 2' });
  await expect(rig.run('ChoosePass', 7)).rejects.toThrow('There is no take "7". The latest is 1/B/2.');

  await rig.type('RatePass 4\nLabelPass 1/a/2 note wide\nLockPass 1/A/2 on');
  expect(await rig.run('FindPasses', '**** wide locked take:2')).toMatchObject([{ id: passes[1].id }]);
  await expect(rig.type('DeletePass 1/A/2')).rejects.toThrow('Take 1 / A / 2 is locked');
});

test('a pass plays and exports with the lens that it was shot with, and a change is flagged', async () => {
  const rig = await startRig();
  await rig.type('AddCamera Other\nFocalLength 24 Cam');
  await rig.recordRamp();
  await rig.type('FocalLength 112 Cam\nLensFStop 8 Cam\nFocalLength 50 Other');
  await rig.recordRamp();
  const [first, second] = await rig.run('ListPasses');
  expect(first.lenses).toMatchObject([{ camera: 'Cam', focalLength: expect.closeTo(24), fStop: 4 }]);
  expect([first.lensChanges, second.lensChanges]).toEqual([
    [
      { camera: 'Cam', what: 'Lens', was: '24 mm', now: '112 mm' },
      { camera: 'Cam', what: 'F-stop', was: 'f/4', now: 'f/8' },
    ],
    [],
  ]);
  expect(await exported(rig, 'Cam.FocalLength', { passes: [first.id] })).toBeCloseTo(24);
  expect(await exported(rig, 'Cam.FocalLength', { takes: [{ trait: TRAIT, number: 1 }] })).toBeCloseTo(24);
  const zoom = (poses) => Object.values(poses)[0][9];
  expect([await rig.run('GetPoses', 0, TRAIT, 1), await rig.run('GetPassPoses', 1, 0)].map(zoom)).toEqual(
    closeTo([3.2, 3.2]),
  );

  await rig.run('ChooseTake', TRAIT, 1);
  expect(await millimetres(rig)).toBeCloseTo(112);
  await rig.run('ChoosePass', first.id);
  expect(await millimetres(rig)).toBeCloseTo(24);
  expect((await rig.run('GetItem', 'Other')).channels.ZoomFactor).toBeCloseTo(50 / 7.5);
  await rig.type('Undo');
  expect(await millimetres(rig)).toBeCloseTo(112);
  await rig.type('UpdatePassLenses 1\nChoosePass 1');
  expect(await millimetres(rig)).toBeCloseTo(112);
});

test('keys, a later zoom take and a lens changed since a rehearsal all give way to the pass', async () => {
  const rig = await startRig();
  await rig.type('AutoKey on\nFocalLength 30 Cam\nGoToFrame 60\nFocalLength 60 Cam\nAutoKey off');
  await rig.recordRamp();
  await rig.type('GoToFrame 60\nFocalLength 90 Cam\nKeepLast 1');
  await rig.type('AddTrait Cam ZoomFactor\nLinkTrack Wand Fader Cam.ZoomFactor Value');
  rig.wand.send({ Fader: 1 });
  await rig.recordRamp();
  expect((await all(rig))[0].lensChanges).toMatchObject([{ was: 'keyed', now: 'from another take' }]);
  const { notes } = await rig.type('Live off\nPlayTakes on\nChoosePass 2');
  expect(notes).toEqual([expect.stringContaining('has replaced lens keys of Cam')]);
  expect(await traitTakes(rig)).toEqual([2, null]);
  await rig.type('GoToFrame 60');
  expect(await millimetres(rig)).toBeCloseTo(60);
  await rig.type('ChoosePass 3');
  expect(await millimetres(rig)).toBeCloseTo(7.5);
  await rig.type('ChoosePass 1\nBakePass\nSetTraits active off\nGoToFrame 60');
  // The last frame holds the sample before the end.
  expect([await rig.x(), await millimetres(rig)]).toEqual(closeTo([2 - 1 / 60, 60], 4));
});

test('a pass that was performed to earlier takes brings them back', async () => {
  const rig = await twoTraits();
  await rig.recordRamp(0);
  await rig.recordRamp(10);
  await rig.type(`ChoosePass 1\nPlayTakes on\nSetTrait ${TRAIT} rec off`);
  await rig.recordRamp(20);
  expect((await all(rig))[2]).toMatchObject({
    takes: [{ trait: FOCUS, number: 3 }],
    playedWith: [{ trait: TRAIT, number: 1 }],
    chosen: true,
  });
  await rig.type('ChoosePass 2\nChoosePass 3');
  expect(await traitTakes(rig)).toEqual([1, 3]);
  const { notes } = await rig.type(`SetTrait ${TRAIT} lock on\nChoosePass 2`);
  expect([notes, await traitTakes(rig)]).toEqual([[`${TRAIT} is locked, and stays as it was.`], [1, 2]]);
});

test('no recording gets a number that Undo or Redo could bring back', async () => {
  const rig = await startRig();
  await rig.recordRamp();
  await rig.recordRamp();
  await rig.type('DeletePass 2');
  expect(await chosen(rig)).toEqual(['1']);
  await rig.recordRamp();
  await rig.type('Undo\nLabelPass 3 shot B');
  await rig.recordRamp();
  await rig.type('Undo');
  expect(await slates(rig)).toEqual(['1/A/1', '1/A/2', '1/A/3', '1/A/4']);
  await rig.type('Redo\nSlatePass 1 1 C 5');
  await expect(rig.type('SlatePass 2 1 C 5')).rejects.toThrow('There is already a take 1 / C / 5.');
  await rig.type(`LabelTake ${TRAIT} 2 shot C\nRemoveTrait ${TRAIT}`);
  expect(await slates(rig)).toEqual([]);
  await rig.type('Undo\nDeletePass 4');
  const reopened = await rig.reopen();
  reopened.clock.advanceTo(60);
  await reopened.type('RecordTake');
  expect(await slates(reopened)).toEqual(['1/C/5', '1/C/6', '1/B/1', '1/A/1']);
});

test('edits, solutions, copies and punch-ins are whole versions, and use up no number', async () => {
  const rig = await twoTraits();
  await rig.recordRamp();
  await rig.type(
    `SmoothTake ${TRAIT} 0.2\nSlipTake ${TRAIT} 1\nResolveTake ${FOCUS}\nPunchOptions 0 0\nPunchIn 15 30 Position`,
  );
  rig.wand.perform(1, 60, () => ({ XYZ: [5, 0, 0] }));
  await rig.type('ChoosePass 1\nDuplicatePass');
  await rig.recordRamp();
  const passes = await rig.run('ListPasses');
  expect(passes.map(({ number }) => number)).toEqual([1, 2]);
  expect(passes[0].versions.map((version) => [version.label, version.made, numbers(version)])).toEqual([
    ['1.1', 'edited', [2, 1]],
    ['1.2', 'solved', [2, 2]],
    ['1.3', 'punched', [4, 2]],
    ['1.4', 'copied', [5, 3]],
  ]);
  await rig.type('ChoosePass 1.1');
  expect([await traitTakes(rig), await chosen(rig)]).toEqual([[2, 1], ['1.1']]);

  const names = async (name, options) =>
    (await rig.run('PreviewExport', join(rig.folder, name), options)).map(({ path }) => basename(path));
  expect(await names('{shot}{take:2}.chan', {})).toEqual(['A01.1.chan']);
  expect(await names('a.chan', { passes: [1.3, '1/A/2'] })).toEqual(['a_1.3.chan', 'a_2.chan']);
  expect(await names('{take} {pass}.chan', { takes: [{ trait: TRAIT, number: 6 }] })).toEqual(['6 2.chan']);

  // A locked version keeps what it shares, and so does one whose source is deleted.
  expect(await rig.type(`LockPass 1.2 on\nSmoothTake ${TRAIT} 0.1`)).toBe(7);
  await rig.type('DeletePass 1 alone');
  expect((await rig.run('ListPasses'))[0]).toMatchObject({ label: '1.1', takes: [{ number: 2 }, { number: 1 }] });
  await rig.type('Undo\nLockPass 1.2 off\nDeletePass 1');
  expect([await slates(rig), await traitTakes(rig)]).toEqual([['1/A/2'], [6, 4]]);
});

test.each([
  [2.3, '1', 1],
  [3.5, '2', 0],
])('a loop that is stopped after %f s leaves take %s chosen', async (seconds, label, notices) => {
  const rig = await startRig();
  await rig.type('Record on\nPlayForward');
  rig.wand.perform(seconds, 60, (time) => ({ XYZ: [time, 0, 0] }));
  await rig.run('Pause');
  expect((await all(rig)).map((pass) => pass.seconds)).toEqual(closeTo([2, seconds - 2]));
  expect([await chosen(rig), await traitTakes(rig)]).toEqual([[label], [Number(label)]]);
  expect(rig.engine.workspace.notices.unread.filter(({ text }) => text.includes('take 1 stays chosen'))).toHaveLength(
    notices,
  );
});

test('the takes of an older project are grouped, when it is only read, opened or merged', async () => {
  const [folder, old] = [scratchFolder(), join(scratchFolder(), 'old.backlot')];
  for (const to of [old, join(folder, 'test.backlot')])
    copyFileSync(join(root, 'tests/fixtures/formats/shoot-2.backlot'), to);
  const studio = await startStudio({ folder, reopen: true });
  const passes = await all(studio);
  expect(passes.map((pass) => [pass.shot, pass.label, pass.made, numbers(pass)])).toEqual([
    ['A', '1', 'recorded', [1, 1]],
    ['A', '1.1', 'edited', [4, 1]],
    ['A', '2', 'recorded', [2, 2]],
    ['A', '2.1', 'solved', [5, 2]],
    ['B', '1', 'recorded', [3, 3]],
    ['B', '1.1', 'punched', [7, 5]],
  ]);
  expect([passes[2], passes[5]]).toMatchObject([{ rating: 4, note: 'Café, steady', lenses: [] }, { chosen: true }]);
  {
    using snapshot = openSnapshot(old);
    expect(snapshot.project.passes).toEqual(studio.engine.workspace.session.project.passes);
  }
  await studio.run('MergeProject', old, 'Cam');
  const merged = (await all(studio)).filter(({ takes }) => takes[0].trait === 'ItemMotion:Cam (2)');
  expect(merged.map((pass) => [pass.label, numbers(pass)])).toEqual(
    ['3', '3.1', '4', '4.1', '2', '2.1'].map((label, index) => [label, numbers(passes[index])]),
  );
});
