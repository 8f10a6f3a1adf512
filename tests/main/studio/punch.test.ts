import { expect, test } from 'vitest';
import { closeTo, startStudio } from '../../support/studio.ts';

const CAM = 'ItemMotion:Cam';

/** Four seconds, with a first take in which X is the time and the heading ten times it. */
async function withFirstTake() {
  const studio = await startStudio();
  const hand = await studio.addDevice('Hand');
  hand.send({});
  await studio.type(`AddCamera Cam\nLastFrame 120\nAddTrait Cam Motion\nLinkTrack Hand XYZ ${CAM} Position
    LinkTrack Hand HPB ${CAM} Rotation\nRecordTake`);
  hand.perform(4.1, 70, (t) => ({ XYZ: [t, Math.sin(t), 0], HPB: [10 * t, Math.cos(t) - 1, 0] }));
  const perform = (seconds) => hand.perform(seconds, 50, () => ({ XYZ: [10, 0, 0], HPB: [90, 0, 0], Fader: 8 }));
  const frames = async (take) => {
    await studio.type(`PlayTakes on\nChooseTake ${CAM} ${take}`);
    const all = [];
    for (let frame = 0; frame <= 120; frame++) {
      const { position, rotation } = await studio.type(`GoToFrame ${frame}\nGetItem Cam`);
      all.push([...position, ...rotation]);
    }
    return all;
  };
  return { studio, perform, frames, source: await frames(1) };
}

test('a punch-in replaces its range, blends outside it, and leaves the rest and the source exactly', async () => {
  const { studio, perform, frames, source } = await withFirstTake();
  await studio.type('PunchOptions 1 0.4\nPunchIn 60 75');
  perform(0.5);
  expect(await studio.run('GetStudio')).toMatchObject({ frame: 45, recording: false, playing: true });
  expect((await studio.run('GetItem', 'Cam')).position[0]).toBeCloseTo(1.5);
  perform(2);
  expect(await studio.run('GetStudio')).toMatchObject({ frame: 87, record: false, playing: false });
  expect(await studio.run('ListTakes', CAM)).toMatchObject([
    {},
    { seconds: expect.closeTo(1.3) },
    { chosen: true, seconds: 4 },
  ]);

  const joined = await frames(3);
  expect(await frames(1)).toEqual(source);
  expect([joined.slice(0, 48), joined.slice(88)]).toEqual([source.slice(0, 48), source.slice(88)]);
  expect(joined.slice(60, 76)).toEqual(new Array(16).fill([10, 0, 0, 90, 0, 0]));
  expect([joined[54][0], joined[81][0]]).toEqual(closeTo([(1.8 + 10) / 2, (2.7 + 10) / 2], 3));
});

test('an overdub replaces chosen channels only, and shows the source in the others meanwhile', async () => {
  const { studio, perform, frames, source } = await withFirstTake();
  await expect(studio.type('Overdub Rotaton')).rejects.toThrow('Did you mean "Rotation"?');
  perform(0.1);
  await studio.type('Overdub rotation Position.Y');
  perform(1);
  expect(await studio.run('GetItem', 'Cam')).toMatchObject({ position: closeTo([1, 0, 0]), rotation: [90, 0, 0] });
  perform(3.1);
  expect(await frames(3)).toEqual(source.map(([x]) => closeTo([x, 0, 0, 90, 0, 0], 12)));
});

test('a joined take has the gaps that show in it: those of the source outside the range, and the new ones', async () => {
  const studio = await startStudio();
  const hand = await studio.addDevice('Hand');
  /** Streams at 50 Hz, except between the given times. */
  const stream = (seconds, silences) => {
    const start = studio.clock.now();
    for (let step = 0; step <= seconds * 50; step++) {
      studio.clock.advanceTo(start + step / 50);
      if (!silences.some(([from, to]) => step / 50 > from && step / 50 < to)) hand.send({ XYZ: [step, 0, 0] });
    }
  };
  await studio.type(
    `AddCamera Cam\nLastFrame 120\nAddTrait Cam Motion\nLinkTrack Hand XYZ ${CAM} Position\nRecordTake`,
  );
  const [outside, replaced] = [
    [0.5, 0.8],
    [2.2, 2.5],
  ];
  stream(4.1, [outside, replaced]);
  await studio.type('PunchOptions 1 0\nPunchIn 60 105');
  stream(2.6, [[2, 2.3]]);
  const gaps = (await studio.run('ListTakes', CAM)).map((take) => take.gaps);
  expect(gaps).toEqual([
    [closeTo(outside), closeTo(replaced)],
    [closeTo([3, 3.3])],
    [closeTo(outside), closeTo([3, 3.3])],
  ]);
});

test('a zoom is added to a move while the move plays', async () => {
  const { studio, perform } = await withFirstTake();
  await studio.type('AddTrait Cam ZoomFactor\nLinkTrack Hand Fader Cam.ZoomFactor Value\nOverdub ZoomFactor');
  perform(2);
  expect(await studio.run('GetItem', 'Cam')).toMatchObject({
    position: [expect.closeTo(2), expect.any(Number), 0],
    channels: { ZoomFactor: 8 },
  });
  perform(2.1);
  expect((await studio.run('FindTakes')).map(({ trait }) => trait)).toEqual([CAM, 'Cam.ZoomFactor']);
});

test('a punch-in that is stopped early joins what there is, and one stopped in the pre-roll makes nothing', async () => {
  const { studio, perform, frames, source } = await withFirstTake();
  await studio.type('PunchOptions 1 0\nPunchIn 60 120');
  perform(0.5);
  await studio.type('Pause\nPunchIn 60 120');
  perform(1.5);
  await studio.run('RecordTake');
  const joined = await frames(3);
  expect(joined.map(([x]) => x === 10)).toEqual(source.map((_, frame) => frame >= 60 && frame <= 75));
  expect(joined.slice(76)).toEqual(source.slice(76));
});

test('the join of a long take is a job, and cancelling it keeps the source and the new performance', async () => {
  const studio = await startStudio();
  const hand = await studio.addDevice('Hand');
  hand.send({});
  await studio.type(
    `AddCamera Cam\nLastFrame 9000\nAddTrait Cam Motion\nLinkTrack Hand XYZ ${CAM} Position\nRecordTake`,
  );
  hand.perform(301, 240, (t) => ({ XYZ: [t, 0, 0] }));
  const { jobs, notices } = studio.engine.workspace;
  const labels = new Set();
  jobs.changed.on(() => jobs.list().forEach(({ id, label }) => (labels.add(label), jobs.cancel(id))));
  await studio.type('PunchOptions 0 0\nPunchIn 60 90');
  hand.perform(2, 50, () => ({ XYZ: [10, 0, 0] }));
  expect(await studio.run('ListTakes', CAM)).toMatchObject([{ seconds: 300 }, { seconds: expect.closeTo(1) }]);
  expect([...labels]).toEqual(['Joining the punch-in']);
  expect(notices.unread).toEqual([{ level: 'warning', text: expect.stringContaining('kept as it was performed') }]);
});
