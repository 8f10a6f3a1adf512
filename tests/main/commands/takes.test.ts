import { expect, test } from 'vitest';
import { closeTo, startStudio } from '../../support/studio.ts';

const MOTION = 'ItemMotion:Cam';

/** A one-second shot. `shoot(x)` records a take in which X runs from 0 to x and the heading from 170° to 190°. */
async function shot() {
  const studio = await startStudio();
  const hand = await studio.addDevice('Hand');
  await studio.type(`AddCamera Cam\nAddLight spot Key\nLastFrame 30\nAddTrait Cam Motion\nAddTrait Key Intensity
    LinkTrack Hand XYZ ${MOTION} Position\nLinkTrack Hand HPB ${MOTION} Rotation\nLinkTrack Hand Fader Key.Intensity Value`);
  const pose = (x) => (t) => ({ XYZ: [x * t, 0, 0], HPB: [((350 + 20 * t) % 360) - 180, 0, 0], Fader: x });
  const shoot = async (x) => {
    hand.send(pose(x)(0));
    await studio.run('RecordTake');
    hand.perform(1.1, 60, pose(x));
  };
  const chosen = async () => (await studio.run('ListTraits')).map((trait) => trait.take);
  return { studio, hand, shoot, chosen };
}

test('a countdown comes before the take, and can be called off', async () => {
  const { studio } = await shot();
  await studio.type('Countdown 3\nRecordTake');
  studio.clock.advance(1.5);
  expect(await studio.run('GetStudio')).toMatchObject({ startsIn: 2, playing: false, recording: false });
  await studio.run('RecordTake');
  studio.clock.advance(5);
  expect(await studio.run('GetStudio')).toMatchObject({ startsIn: null, playing: false, record: false });
  await studio.run('RecordTake');
  studio.clock.advance(3.5);
  expect(await studio.run('GetStudio')).toMatchObject({ startsIn: null, recording: true, frame: 15 });
});

test.each([0.5, 4])('a take recorded at speed %d fills the range and plays in real time', async (speed) => {
  const { studio, hand } = await shot();
  hand.send({});
  await studio.type(`RecordSpeed ${speed}\nRecordTake`);
  hand.perform(1.2 / speed, 30, (t) => ({ XYZ: [t, 0, 0] }));
  expect(await studio.run('ListTakes', MOTION)).toMatchObject([{ seconds: 1, speed }]);
  await studio.run('ReviewTake');
  studio.clock.advance(0.45);
  expect((await studio.run('GetItem', 'Cam')).position).toEqual(closeTo([0.45 / speed, 0, 0]));
});

test('playing backward loops and records nothing', async () => {
  const { studio } = await shot();
  await studio.type('Record on\nPlayBackward');
  studio.clock.advance(1.2);
  expect(await studio.run('GetStudio')).toMatchObject({ frame: 24, playing: true, recording: false });
  expect(await studio.run('FindTakes')).toEqual([]);
});

test('takes are slated, rated, searched, locked, copied and deleted with undo', async () => {
  const { studio, shoot } = await shot();
  await shoot(1);
  await studio.type('Slate 12 B');
  await shoot(2);
  await studio.type(`RateTake 4\nLabelTake ${MOTION} 1 note "Café wobble"\nLockTake ${MOTION} 2 on`);
  const found = async (words) =>
    (await studio.run('FindTakes', words)).map((take) => `${take.trait} ${take.number}`).sort();
  expect(await found('CAFE')).toEqual([`${MOTION} 1`]);
  expect(await found('scene:12 ****')).toEqual([`${MOTION} 2`, 'Key.Intensity 2']);
  expect(await found('*****')).toEqual([]);
  for (const line of [`DeleteTake ${MOTION} 2`, `RateTake 1 ${MOTION} 2`, 'RemoveItem Cam']) {
    await expect(studio.type(line)).rejects.toThrow(`Take 2 of ${MOTION} is locked`);
  }
  await studio.type(`DuplicateTake ${MOTION} 1\nDeleteTake ${MOTION} 1\nUndo\nRedo`);
  const again = await studio.reopen();
  await again.type('PlayTakes on\nGoToFrame 15');
  expect(await again.run('ListTakes', MOTION)).toMatchObject([
    { number: 2, scene: '12', shot: 'B', rating: 4, locked: true },
    { number: 3, scene: '1', note: 'Café wobble', chosen: true },
  ]);
  expect((await again.run('GetItem', 'Cam')).position).toEqual(closeTo([0.5, 0, 0]));
});

test('a character acts on its traits, and a performance restores a choice of takes', async () => {
  const { studio, shoot, chosen } = await shot();
  for (const x of [1, 2, 3]) await shoot(x);
  await studio.type(
    `AddCharacter Rig ${MOTION} Key.Intensity\nChooseCharacterTake Rig 1\nNextTake Key.Intensity\nSavePerformance Best`,
  );
  await studio.type('PreviousTake');
  expect(await chosen()).toEqual([3, 1]);
  await studio.type('ChoosePerformance best');
  expect(await chosen()).toEqual([1, 2]);
  expect(await studio.run('ListPerformances')).toEqual([{ name: 'Best', takes: { [MOTION]: 1, 'Key.Intensity': 2 } }]);
  await studio.type('SetTrait Key.Intensity lock on\nSetCharacter Rig rec off\nAddCharacterTake Rig');
  expect(await studio.run('ListTraits')).toMatchObject([
    { rec: false, take: 4, character: 'Rig' },
    { rec: true, take: 2 },
  ]);
  await studio.type('SetTraits lock off\nSetTraits rec toggle\nRemoveCharacter Rig');
  expect(await studio.run('ListTraits')).toMatchObject([
    { rec: true, character: null },
    { rec: true, lock: false },
  ]);
});

test('a baked take moves the item by its own keys, with angles unwrapped', async () => {
  const { studio, shoot } = await shot();
  await shoot(2);
  // Only X and the heading change, and the other four channels stay unkeyed.
  expect(await studio.run('BakeTake', MOTION)).toBe(2 * 31);
  await studio.type('StudioActive off\nGoToFrame 24');
  expect(await studio.run('GetItem', 'Cam')).toMatchObject({
    position: closeTo([1.6, 0, 0]),
    rotation: closeTo([186, 0, 0]),
  });
  await studio.run('Undo');
  expect((await studio.run('GetItem', 'Cam')).position).toEqual([0, 0, 0]);
});

test('any take can be seen as a path or as poses, with those recorded beside it', async () => {
  const { studio, shoot } = await shot();
  for (const x of [1, 2]) await shoot(x);
  await studio.type('AddNull Dolly\nPosition 0 5 0\nParentItem Dolly Cam');
  expect((await studio.run('GetMotionPath', 'Cam')).points[15]).toEqual(closeTo([1, 5, 0]));
  expect((await studio.run('GetMotionPath', 'Cam', MOTION, 1)).points[15]).toEqual(closeTo([0.5, 5, 0]));
  const [camera, light] = Object.values(await studio.run('GetPoses', 15, MOTION, 1));
  expect([camera[0], light[9]]).toEqual(closeTo([0.5, 1]));
});

test('a thumbnail is kept with the project, and only a picture is accepted', async () => {
  const { studio, shoot } = await shot();
  await shoot(1);
  await expect(studio.run('SetTakeThumbnail', MOTION, 1, btoa('<html>'))).rejects.toThrow('JPEG or PNG');
  await studio.run('SetTakeThumbnail', MOTION, 1, '/9j/4AAQ');
  const { project, store } = (await studio.reopen()).engine.workspace.session;
  const [id] = Object.values(project.takes).flatMap((take) => take.thumbnail ?? []);
  expect([...store.asset(id)]).toEqual([0xff, 0xd8, 0xff, 0xe0, 0, 0x10]);
});
