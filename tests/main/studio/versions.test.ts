import { expect, test } from 'vitest';
import { startRig, storedRows, TRAIT } from '../../support/rig.ts';
import { closeTo, startStudio } from '../../support/studio.ts';

/** Take 4 is a smoothed ramp with a punch-in, and take 5 is that filled, trimmed and slipped. */
async function withVersions() {
  const rig = await startRig();
  await rig.recordRamp();
  await rig.type(`SmoothTake ${TRAIT} 0.2\nPunchOptions 0.2 0.1\nPunchIn 20 30`);
  rig.wand.perform(1, 50, (time) => ({ XYZ: [5 + Math.sin(9 * time), 1, 0], HPB: [40 * time, 0, 0] }));
  await rig.type(`FillTakeGaps ${TRAIT} 42 48\nTrimTake ${TRAIT} 3 45\nSlipTake ${TRAIT} 3`);
  return rig;
}

test('a version is solved again to the bit, after its sources are deleted, collected and merged', async () => {
  const rig = await withVersions();
  const rows = storedRows(rig, 5);
  for (const number of [1, 2, 3, 4]) await rig.run('DeleteTake', TRAIT, number);
  await (await rig.reopen()).engine.close();
  const other = await startStudio();
  await other.run('MergeProject', rig.path);
  expect(await other.run('ResolveTake', TRAIT)).toMatchObject({ number: 6, notes: [] });
  expect(storedRows(other, 6)).toEqual(rows);
  expect((await other.run('ListTakes', TRAIT)).map(({ filled }) => filled)).toEqual(
    Array(2).fill([closeTo([1.5, 1.6])]),
  );
});

test('a changed graph reaches every performance in a version, and its edits are made again', async () => {
  const rig = await withVersions();
  await rig.type(`SetNodeInput ${TRAIT} CameraRig1 "Move scale" 2\nResolveTake ${TRAIT}`);
  await rig.type(`ResolveTake ${TRAIT} 3`);
  const [before, after, patch] = [5, 6, 7].map((number) => storedRows(rig, number).map((row) => row.slice(0, 2)));
  const within = (rows, from, to) => rows.filter(([time]) => time > from && time < to);
  expect(after[0]).toEqual(closeTo([0.2, 0.2]));
  expect(within(after, 0, 0.6)).toEqual(within(before, 0, 0.6).map(([time, x]) => closeTo([time, 2 * x])));
  const slipped = within(patch, 0.7, 1).map(([time, x]) => closeTo([time + 0.1, x]));
  expect(slipped).toHaveLength(15);
  expect(after).toEqual(expect.arrayContaining(slipped));
  await rig.type(`RestoreTakeGraph ${TRAIT} 5\nResolveTake ${TRAIT} 6`);
  expect(storedRows(rig, 8)).toEqual(storedRows(rig, 5).map((row) => closeTo(row)));
});

test('the join of a long take is waited for by commands and by closing, and leaves a new recording alone', async () => {
  const rig = await startRig();
  await rig.type('LastFrame 300\nPunchOptions 0 0\nRecordTake');
  rig.wand.perform(10.1, 300, (time) => ({ XYZ: [time, 0, 0] }));
  const punch = async () => {
    await rig.type('PunchIn 30 45');
    rig.wand.perform(0.6, 60, () => ({ XYZ: [-7, 0, 0] }));
    expect(rig.engine.workspace.session.settled()).toBeDefined();
  };
  await punch();
  expect((await rig.takes())[2]).toMatchObject({ chosen: true, seconds: 10 });
  const outside = (rows) => rows.filter(([time]) => time < 0.99 || time > 1.51);
  expect(outside(storedRows(rig, 3))).toEqual(outside(storedRows(rig, 1)));

  await punch();
  await rig.type('RecordTake');
  rig.wand.perform(0.2, 60, () => ({}));
  await rig.type('Pause');
  expect((await rig.takes()).slice(4)).toMatchObject([{ chosen: true }, { chosen: false, seconds: 10 }]);

  await rig.type('ChoosePass 1.2');
  await punch();
  const [{ versions }] = await (await rig.reopen()).run('ListPasses');
  expect(versions.map(({ seconds, chosen }) => [seconds, chosen])).toEqual([false, false, true].map((is) => [10, is]));
});
