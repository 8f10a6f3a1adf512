import { expect, test, vi } from 'vitest';
import { playedX, startRig, storedRows, TRAIT } from '../../support/rig.ts';
import { closeTo } from '../../support/studio.ts';

test('every sample is kept exactly, whatever the LIVE! rate, and is there after reopening', async () => {
  const rig = await startRig();
  await rig.type('LiveRate 1\nRecord on\nPlayForward');
  rig.wand.perform(1.5, 1000, (time) => ({ XYZ: [Math.sin(40 * time), 0, 0] }));
  rig.wand.send({ XYZ: [7, 0, 0] });
  const reopened = await rig.reopen();
  const rows = storedRows(reopened);
  const sent = Array.from({ length: 1501 }, (_, index) => Math.sin(40 * (index / 1000)));
  expect(rows.map((row) => row[1])).toEqual([-1, ...sent, 7]);
  expect(rows.slice(1, -1).map((row) => row[0])).toEqual(
    closeTo(
      sent.map((_, index) => index / 1000),
      5,
    ),
  );
  expect(await reopened.run('ListTakes', TRAIT)).toMatchObject([
    { samples: 1503, recovered: false, devices: ['Wand'] },
  ]);
  expect(await reopened.run('GetStudio')).toMatchObject({ record: false });
});

test('1-shot records to the last frame exactly, and turns Record off', async () => {
  const rig = await startRig();
  await rig.type('OneShot on\nRecord on');
  rig.clock.advance(1);
  expect(await rig.takes()).toEqual([]);
  await rig.run('PlayForward');
  rig.wand.perform(5, 47, (time) => ({ XYZ: [time, 0, 0] }));
  expect(await rig.run('GetStudio')).toMatchObject({ record: false, recording: false, playing: false, frame: 60 });
  expect(await rig.takes()).toMatchObject([{ start: 0, seconds: expect.closeTo(2, 5) }]);
});

test('each pass of a loop is a take, and no sample falls between them', async () => {
  const rig = await startRig();
  await rig.type('Record on\nPlayForward');
  rig.wand.perform(5, 50, (time) => ({ XYZ: [time, 0, 0] }));
  await rig.run('Pause');
  expect((await rig.takes()).map((take) => take.seconds)).toEqual(closeTo([2, 2, 1], 5));
  const kept = new Set([1, 2, 3].flatMap((number) => storedRows(rig, number).map((row) => row[1])));
  expect([...kept]).toEqual([-1, ...Array.from({ length: 251 }, (_, index) => index / 50)]);
});

test('recording fills an empty chosen take and never one that has data', async () => {
  const rig = await startRig();
  await rig.run('AddTake', TRAIT);
  await rig.recordRamp(10);
  await rig.recordRamp(20);
  expect(await rig.takes()).toMatchObject([{ chosen: false }, { chosen: true }]);
  expect(await playedX(rig, 30)).toBeCloseTo(21);
  await rig.run('ChooseTake', TRAIT, 1);
  expect(await playedX(rig, 30)).toBeCloseTo(11);
});

test('a seek closes the take and opens the next', async () => {
  const rig = await startRig();
  await rig.run('RecordTake');
  for (const line of ['GoToFrame 15', 'Pause']) {
    rig.clock.advance(1);
    await rig.type(line);
  }
  expect((await rig.takes()).flatMap(({ start, seconds }) => [start, seconds])).toEqual(closeTo([0, 1, 0.5, 1]));
});

test.each([60, 90])('a seek to frame %i ends the pass and leaves the performance chosen', async (frame) => {
  const rig = await startRig();
  await rig.run('RecordTake');
  rig.clock.advance(1);
  await rig.run('GoToFrame', frame);
  rig.clock.advance(1);
  expect(await rig.takes()).toMatchObject([{ chosen: true, seconds: 1 }]);
});

test('a silent device holds its value and does not ramp to the next', async () => {
  const rig = await startRig();
  rig.wand.send({ XYZ: [1, 0, 0] });
  await rig.run('RecordTake');
  rig.clock.advance(1);
  rig.wand.send({ XYZ: [9, 0, 0] });
  rig.clock.advance(2);
  for (const [frame, x] of Object.entries({ 15: 1, 29.9: 1, 30: 9, 60: 9 })) {
    expect(await playedX(rig, frame)).toBeCloseTo(x);
  }
});

test('a button jumps between samples', async () => {
  const rig = await startRig();
  await rig.type(`Disconnect ${TRAIT} Target Rotation\nLinkTrack Wand Button ${TRAIT} Position\nRecordTake`);
  rig.wand.perform(2.1, 30, (time) => ({ Button: Number(time >= 1) }));
  expect([await playedX(rig, 29.5), await playedX(rig, 30)]).toEqual(closeTo([0, 1]));
});

test('a value that is not finite never reaches a take', async () => {
  const rig = await startRig();
  await rig.run('RecordTake');
  rig.wand.perform(2.1, 30, (time) => ({ XYZ: [time > 1 ? NaN : time, Infinity, 0] }));
  expect(storedRows(rig).flat().every(Number.isFinite)).toBe(true);
  expect(await playedX(rig, 45)).toBe(1);
});

test('the take ends where the computer went to sleep', async () => {
  const rig = await startRig();
  await rig.type('Record on\nPlayForward');
  rig.wand.perform(1, 60, (time) => ({ XYZ: [time, 0, 0] }));
  vi.spyOn(rig.clock, 'now').mockReturnValue(3600);
  expect(await rig.takes()).toMatchObject([{ seconds: expect.closeTo(1, 5) }]);
});
