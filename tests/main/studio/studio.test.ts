import { expect, test } from 'vitest';
import { playedX, startRig, TRAIT } from '../../support/rig.ts';
import { closeTo, startStudio } from '../../support/studio.ts';

test('the first rule that applies gives the value', async () => {
  const rig = await startRig();
  await rig.recordRamp(10);
  await rig.run('GoToFrame', 30);
  const set = (column, to) => `SetTrait ${TRAIT} ${column} ${to}`;
  const steps = [
    ['Live off', 'keys', -1],
    ['Live on', 'live', 5],
    ['PlayTakes on', 'take', 11],
    [set('play', 'off'), 'live', 5],
    [`${set('play', 'on')}\nRecord on`, 'take', 11],
    [`${set('freeze', 'on')}\nGoToFrame 0\nPlayForward`, 'frozen', 11],
    [set('active', 'off'), 'keys', -1],
    [`${set('active', 'on')}\nStudioActive off`, 'keys', -1],
    [`StudioActive on\nLive off\n${set('freeze', 'off')}`, 'recording', 5],
  ];
  for (const [lines, source, x] of steps) {
    await rig.type(lines);
    rig.wand.send({ XYZ: [5, 0, 0] });
    const [trait] = await rig.run('ListTraits');
    expect([lines, trait.source, await rig.x()]).toEqual([lines, source, expect.closeTo(x, 6)]);
  }
});

test("an input keeps the item's own value while unwired or unheard, in playback too", async () => {
  const rig = await startRig();
  expect(await rig.x()).toBe(-1);
  await rig.recordRamp();
  const item = await rig.type('Scale 2 3 4\nPlayTakes on\nGoToFrame 15\nGetItem');
  expect(item).toMatchObject({ position: closeTo([0.5, 0, 0]), scale: [2, 3, 4] });
});

test('an earlier take plays while another trait is recorded over it', async () => {
  const rig = await startRig();
  await rig.recordRamp(10);
  await rig.type(`SetTrait ${TRAIT} rec off\nAddLight spot Key\nAddTrait Key Intensity`);
  await rig.type('LinkTrack Wand Fader Key.Intensity Value\nPlayTakes on\nRecordTake');
  rig.wand.perform(1, 60, (time) => ({ Fader: time / 2, XYZ: [0, 0, 0] }));
  expect(await rig.x()).toBeCloseTo(11);
  expect((await rig.type('Pause\nGoToFrame 15\nGetItem Key')).channels.Intensity).toBeCloseTo(0.25);
  expect(await rig.takes()).toHaveLength(1);
});

test('a locked trait refuses every change and is not recorded', async () => {
  const rig = await startRig();
  await rig.recordRamp();
  await rig.type(`SetTrait ${TRAIT} lock on`);
  const edits = ['DeleteTake % 1', 'AddTake %', 'Disconnect % Target Position', 'SetTrait % rec off', 'RemoveTrait %'];
  for (const line of [...edits, 'RemoveItem Cam']) {
    await expect(rig.type(line.replace('%', TRAIT))).rejects.toThrow('is locked');
  }
  await rig.type('Record on\nPlayForward');
  rig.clock.advance(1);
  expect(await rig.takes()).toHaveLength(1);
});

test('Undo and Redo never remove a recorded take', async () => {
  const rig = await startRig();
  await rig.run('AddTake', TRAIT);
  await rig.recordRamp(10);
  await rig.type('Undo\nUndo');
  await expect(rig.run('Undo')).rejects.toThrow('recorded takes');
  await rig.type(`Redo\nRedo\nDeleteTake ${TRAIT} 1\nUndo\nRemoveItem Cam\nUndo`);
  expect(await playedX(await rig.reopen(), 30)).toBeCloseTo(11);
});

test('nothing can pull a take away while it is being recorded', async () => {
  const rig = await startRig();
  await rig.run('RecordTake');
  for (const line of ['Undo', 'RemoveItem Cam', `DeleteTake ${TRAIT} 1`, 'FramesPerSecond 24']) {
    await expect(rig.type(line)).rejects.toThrow(/Stop/);
  }
  expect(await rig.run('GetStudio')).toMatchObject({ recording: true });
});

test('edits with one gesture are one step of Undo', async () => {
  const { engine, type } = await startStudio();
  await type('AddNull A');
  for (const x of [1, 2, 3]) await engine.run('Position', [x, 0, 0], 'drag');
  expect((await type('Undo\nGetItem A')).position).toEqual([0, 0, 0]);
  expect((await type('Redo\nGetItem A')).position).toEqual([3, 0, 0]);
});

test('one trait may read another, but no ring of traits or parents is allowed', async () => {
  const rig = await startRig();
  const follow = (own, other) =>
    rig.type(`AddNode ${own} StudioTrait\nSetNodeOption ${own} StudioTrait1 Trait ${other}
      Connect ${own} StudioTrait1 Position Target Position`);
  const follower = await rig.type('AddNull B\nAddTrait B Motion');
  await follow(follower, TRAIT);
  rig.wand.send({ XYZ: [1, 2, 3] });
  expect((await rig.run('GetItem', 'B')).position).toEqual([1, 2, 3]);
  await expect(follow(TRAIT, follower)).rejects.toThrow('close a loop');
  await expect(rig.type('ParentItem Cam B\nParentItem B Cam')).rejects.toThrow('its own parent');
});

test('the playhead does not drift at 23.976', async () => {
  const { type, clock } = await startStudio();
  await type('FramesPerSecond 23.976\nLastFrame 5000\nPlayForward');
  clock.advance(100.1);
  expect(await type('Pause\nGetStudio')).toMatchObject({ frame: 2400, time: 100.1, playing: false });
});
