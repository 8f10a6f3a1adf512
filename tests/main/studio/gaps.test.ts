import { expect, test } from 'vitest';
import { openSnapshot } from '../../../main/store/projectSnapshot.ts';
import { startRig } from '../../support/rig.ts';
import { closeTo, POSE_TRACKS, startStudio } from '../../support/studio.ts';

const move = (device, seconds) => device.perform(seconds, 100, (time) => ({ XYZ: [time, 0, 0] }));
const gapsOf = async (studio) => (await studio.run('ListTakes', 'ItemMotion:Cam')).at(-1).gaps;
const TRACKING = { level: 'ok', status: 'tracking' };

/** Each begins at 0.5 s, and the device is back at the given time. */
const troubles = {
  'falls silent': [0.8, ({ clock }) => clock.advance(0.3)],
  'loses a run of packets': [0.54, ({ clock, wand }) => (clock.advance(0.04), wand.port().countLost(3))],
  vanishes: [0.55, ({ clock, wand }) => (wand.port().release(), clock.advance(0.05))],
  'loses tracking': [
    0.7,
    ({ wand }) => {
      wand.port().setHealth({ level: 'warning', status: 'hidden', blind: true });
      move(wand, 0.2);
      wand.port().setHealth(TRACKING);
    },
  ],
};

test.each(Object.keys(troubles))('a device that %s marks the take', async (name) => {
  const [end, trouble] = troubles[name];
  const rig = await startRig();
  await rig.run('RecordTake');
  move(rig.wand, 0.5);
  trouble(rig);
  move(rig.wand, 2);
  expect(await gapsOf(await rig.reopen())).toEqual([closeTo([0.5, end])]);
});

test('one lost packet, or trouble in a device that is not wired, is no gap', async () => {
  const rig = await startRig();
  const other = await rig.addDevice('Other');
  move(other, 0.5);
  await rig.run('RecordTake');
  move(rig.wand, 0.5);
  rig.clock.advance(0.02);
  rig.wand.port().countLost(1);
  other.port().release();
  move(rig.wand, 2);
  expect(await gapsOf(rig)).toEqual([]);
});

test('a sprung device may rest in silence, but not be unplugged', async () => {
  const studio = await startStudio();
  const puck = await studio.addDevice(
    'Puck',
    POSE_TRACKS.map((track) => ({ ...track, rest: 0 })),
  );
  await studio.type('AddCamera Cam\nApplyPreset "Handheld Camera" Cam Puck\nLastFrame 60\nRecordTake');
  move(puck, 0.5);
  studio.clock.advance(1);
  puck.port().release();
  studio.clock.advance(1);
  expect(await gapsOf(studio)).toEqual([closeTo([1.5, 2])]);
});

test.each([{ idles: true }, { rests: true }])(
  'a device with %o has no gap for resting, whatever its tracks',
  async (declaration) => {
    const studio = await startStudio();
    const keys = await studio.addDevice('Keys', POSE_TRACKS, declaration);
    await studio.type('AddCamera Cam\nApplyPreset "Handheld Camera" Cam Keys\nLastFrame 300\nRecordTake');
    move(keys, 0.5);
    studio.clock.advance(9);
    move(keys, 1);
    expect(await gapsOf(studio)).toEqual([]);
  },
);

test('a gap that is open at a crash reaches the end of the recovered take', async () => {
  const rig = await startRig();
  await rig.run('RecordTake');
  move(rig.wand, 0.5);
  rig.clock.advance(0.9);
  await rig.run('SaveScene');
  using snapshot = openSnapshot(rig.path);
  const [take] = Object.values(snapshot.project.takes);
  expect(take.end).toBeGreaterThan(1.15);
  expect(take.gaps).toEqual([closeTo([0.5, take.end])]);
});

test('a kept rehearsal has its gaps where they fall in the take', async () => {
  const rig = await startRig();
  move(rig.wand, 3);
  rig.clock.advance(0.25);
  move(rig.wand, 0.75);
  await rig.run('KeepLast', 2);
  expect(await gapsOf(rig)).toEqual([closeTo([1, 1.25])]);
});
