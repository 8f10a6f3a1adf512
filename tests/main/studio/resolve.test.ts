import { expect, test } from 'vitest';
import { readRecording } from '../../../core/take/takeReader.ts';
import { closeTo, startStudio } from '../../support/studio.ts';

const CAM = 'ItemMotion:Cam';
const wobble = (t) => ({
  XYZ: [Math.sin(3 * t), t, 0],
  HPB: [((t * 200 + 180) % 360) - 180, 10, 0],
  Button: Number(t % 1 > 0.7),
});

const GRAPHS = {
  direct: '',
  filtered: `AddNode ${CAM} VectorSpring\nAddNode ${CAM} RotationOneEuro\nAddNode ${CAM} CameraRig
    Connect ${CAM} Device1 XYZ CameraRig1 Position\nConnect ${CAM} Device1 Button CameraRig1 Clutch
    Connect ${CAM} CameraRig1 Position VectorSpring1 Value\nConnect ${CAM} VectorSpring1 Result Target Position
    Connect ${CAM} Device1 HPB RotationOneEuro1 Value\nConnect ${CAM} RotationOneEuro1 Result Target Rotation`,
  incremental: `AddNode ${CAM} StudioTrait\nAddNode ${CAM} Fly\nConnect ${CAM} StudioTrait1 Position Fly1 Position
    Connect ${CAM} Device1 XYZ Fly1 Velocity\nConnect ${CAM} Fly1 Position Target Position`,
  'reading another item': `AddNull Prop\nAddTrait Prop Motion\nLinkTrack Hand XYZ ItemMotion:Prop Position\nSetTrait ItemMotion:Prop rec off
    AddNode ${CAM} ItemInfo\nSetNodeOption ${CAM} ItemInfo1 Item Prop\nAddNode ${CAM} VectorSpring
    Connect ${CAM} ItemInfo1 Position VectorSpring1 Value\nConnect ${CAM} VectorSpring1 Result Target Position`,
};

async function rehearse(graph = '') {
  const studio = await startStudio();
  const hand = await studio.addDevice('Hand');
  await studio.type(`AddCamera Cam\nLastFrame 90\nAddTrait Cam Motion
    LinkTrack Hand XYZ ${CAM} Position\nLinkTrack Hand HPB ${CAM} Rotation\n${graph}`);
  hand.perform(0.71, 97, wobble);
  return { studio, hand };
}

/** A take's samples as bytes. */
function bits({ engine }, number) {
  const { project, store } = engine.workspace.session;
  const take = Object.values(project.takes).find((candidate) => candidate.number === number);
  const { rows, count } = readRecording(store, take.recording, 9);
  expect(count).toBeGreaterThan(50);
  return Buffer.from(rows.buffer, 0, count * 80)
    .toString('hex')
    .match(/.{160}/g);
}

async function positionAt(studio, frame) {
  await studio.type(`PlayTakes on\nGoToFrame ${frame}`);
  return (await studio.run('GetItem', 'Cam')).position;
}

test.each(Object.keys(GRAPHS))(
  'a take of a graph that is %s solves again to the bit, after reopening',
  async (name) => {
    const { studio, hand } = await rehearse(GRAPHS[name]);
    await studio.run('RecordTake');
    hand.perform(1, 97, wobble);
    // A silence, an edit of the graph, a recentring and a moved item, all in mid-take.
    studio.clock.advance(0.4);
    await studio.type(
      `AddNode ${CAM} Constant\nConnect ${CAM} Constant1 Result Target Scale\nSetNodeInput ${CAM} Constant1 Value 2`,
    );
    hand.perform(0.5, 61, wobble);
    await studio.type(`Recentre ${CAM}\nPosition 5 5 5 Cam`);
    hand.perform(1.5, 240, wobble);
    const again = await studio.reopen();
    await again.type(`MoveNode ${CAM} Target 9 9\nResolveTake ${CAM}`);
    expect(bits(again, 2)).toEqual(bits(again, 1));
  },
);

test('a changed graph gives what it would have given live, and that take solves again to the bit too', async () => {
  const { studio, hand } = await rehearse(`AddNode ${CAM} CameraRig
    Connect ${CAM} Device1 XYZ CameraRig1 Position\nConnect ${CAM} CameraRig1 Position Target Position`);
  hand.send({ XYZ: [0, 0, 0] });
  await studio.run('RecordTake');
  hand.perform(3.1, 60, (t) => ({ XYZ: [t < 1 ? 0 : 1, 0, 0] }));
  await studio.type(`SetNodeInput ${CAM} CameraRig1 "Move scale" 3\nAddNode ${CAM} VectorSpring\nSetNodeInput ${CAM} VectorSpring1 Frequency 1
    Connect ${CAM} CameraRig1 Position VectorSpring1 Value\nConnect ${CAM} VectorSpring1 Result Target Position
    Connect ${CAM} Device1 Fader CameraRig1 Clutch`);
  expect(await studio.run('ResolveTake', CAM)).toMatchObject({
    number: 2,
    seconds: expect.closeTo(3),
    notes: [expect.stringContaining('Fader of Hand')],
  });
  const w = 2 * Math.PI * 0.3;
  expect(await positionAt(studio, 39)).toEqual(closeTo([3 * (1 - (1 + w) * Math.exp(-w)), 0, 0], 4));
  await studio.type(`ResolveTake ${CAM} 2\nRestoreTakeGraph ${CAM} 1\nResolveTake ${CAM} 2`);
  expect(bits(studio, 3)).toEqual(bits(studio, 2));
  expect(await positionAt(studio, 39)).toEqual(closeTo([1, 0, 0]));
});

test.each(Object.keys(GRAPHS))('KeepLast keeps what a graph that is %s showed, from the first frame', async (name) => {
  const { studio, hand } = await rehearse(GRAPHS[name]);
  await studio.type('FirstFrame 30');
  hand.perform(24, 60, wobble);
  const seen = (await studio.run('GetItem', 'Cam')).position;
  hand.perform(1, 60, (t) => wobble(24 + t));
  expect(await studio.run('KeepLast', 2)).toEqual([{ trait: CAM, number: 1, seconds: expect.closeTo(2), notes: [] }]);
  await studio.run('ResolveTake', CAM);
  expect(bits(studio, 2)).toEqual(bits(studio, 1));
  expect(await positionAt(studio, 60)).toEqual(closeTo(seen, 3));
});

test('a rehearsal outlives a spell in which its graph did not run, and holds still through it', async () => {
  const { studio, hand } = await rehearse(GRAPHS.incremental);
  hand.send({ XYZ: [1, 0, 0] });
  studio.clock.advance(1);
  const [x] = (await studio.run('GetItem', 'Cam')).position;
  await studio.type(`SetTrait ${CAM} freeze on`);
  studio.clock.advance(1);
  await studio.type(`SetTrait ${CAM} freeze off`);
  studio.clock.advance(1);
  await studio.run('KeepLast', 3);
  const xs = [];
  for (const frame of [15, 45, 75]) xs.push((await positionAt(studio, frame))[0] - x);
  expect(xs).toEqual(closeTo([-0.5, 0, 0.5], 2));
});

test('five minutes are held, and nothing while LIVE! is off', async () => {
  const { studio, hand } = await rehearse();
  hand.perform(400, 10, (t) => ({ XYZ: [t, 0, 0] }));
  const { now, traits } = await studio.run('GetRehearsal');
  expect([now - traits[0].from, traits[0].motion.at(-1)[1]]).toEqual([expect.closeTo(300), expect.closeTo(0.25, 0)]);
  await studio.run('KeepRange', now - 250, now - 240);
  expect(await studio.run('KeepLast', 1000)).toMatchObject([
    { seconds: expect.closeTo(300), notes: [expect.stringContaining('past the last frame')] },
  ]);
  expect(await positionAt(studio, 30)).toEqual(closeTo([101, 0, 0], 4));
  await studio.type(`ChooseTake ${CAM} 1`);
  expect(await positionAt(studio, 30)).toEqual(closeTo([151, 0, 0], 4));
  await studio.type('PlayTakes off\nLive off');
  studio.clock.advance(20);
  await expect(studio.run('KeepLast', 10)).rejects.toThrow('Keeping needs LIVE! on');
});
