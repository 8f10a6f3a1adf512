import { expect, test } from 'vitest';
import { takeReadout } from '../../../renderer/panels/viewport/takeReadout.ts';
import { startRig, TRAIT } from '../../support/rig.ts';
import { POSE_TRACKS, startStudio } from '../../support/studio.ts';

const warningsOf = ({ engine }) => engine.workspace.notices.unread.splice(0).map(({ text }) => text);
const deadOf = async (studio) => (await studio.run('GetStudio')).deadDevices.map(({ name, fault }) => [name, fault]);

test('a device is dead in each of its ways, while its trait keeps its source', async () => {
  const rig = await startRig();
  const steps = [
    ['unheard', () => {}],
    [undefined, () => rig.wand.send({})],
    ['silent', () => rig.clock.advance(0.6)],
    ['gone', () => (rig.wand.send({}), rig.wand.port().release())],
    ['off', () => rig.type('EnableManager test-Wand off')],
    ['disabled', () => rig.type('EnableDevice Wand off')],
    ['missing', () => rig.type('RemoveManager test-Wand')],
  ];
  for (const [fault, step] of steps) {
    await step();
    expect(await deadOf(rig)).toEqual(fault ? [['Wand', fault]] : []);
    const { project } = rig.engine.workspace.session;
    const readout = takeReadout(project, rig.engine.status(), Object.values(project.items)[0]);
    expect(readout.text).toBe(fault ? 'No signal' : 'LIVE');
  }
  expect(Object.values((await rig.run('GetStudio')).sources)).toEqual(['live']);
});

test('a device that may rest is dead only while it is away', async () => {
  const studio = await startStudio();
  const sprung = POSE_TRACKS.map((track) => ({ ...track, rest: 0 }));
  const puck = await studio.addDevice('Puck', sprung);
  await studio.addDevice('Keys', POSE_TRACKS, { idles: true });
  await studio.type(`AddCamera Cam\nApplyPreset "Handheld Camera" Cam Puck\nLinkTrack Keys XYZ ${TRAIT} Scale`);
  const connect = () => puck.port().setHealth({ level: 'ok', status: 'connected' });
  connect();
  expect(await deadOf(studio)).toEqual([]);
  puck.send({});
  studio.clock.advance(60);
  expect(await deadOf(studio)).toEqual([]);
  puck.port().release();
  expect(await deadOf(studio)).toEqual([['Puck', 'gone']]);
  connect();
  expect(await deadOf(studio)).toEqual([]);
});

test('every way to start warns once, before any countdown or pre-roll, and still records', async () => {
  const rig = await startRig();
  const ways = [
    'RecordTake',
    'Record on\nPlayForward',
    'PlayForward\nRecord on',
    'PunchIn 30 50',
    'Countdown 1\nRecordTake',
  ];
  for (const way of ways) {
    await rig.type(`GoToFrame 0\n${way}`);
    expect(warningsOf(rig)).toEqual([`The device "Wand" has sent nothing, so ${TRAIT} will be recorded without it.`]);
    rig.clock.advance(1.2);
    expect(await rig.run('GetStudio')).toMatchObject({ recording: true });
    await rig.type('Pause\nRecord off');
    expect(warningsOf(rig)).toEqual([]);
  }
});

test('a device that dies in the countdown is told of, and one that is not needed is not', async () => {
  const rig = await startRig();
  await rig.type('AddTrait Cam ZoomFactor\nLinkTrack Absent Fader Cam.ZoomFactor Value');
  rig.wand.send({});
  await rig.type('Overdub Rotation\nPause\nSetTrait Cam.ZoomFactor Rec off\nCountdown 1\nRecordTake');
  expect(warningsOf(rig)).toEqual([]);
  rig.clock.advance(1.1);
  expect(warningsOf(rig)).toEqual([expect.stringContaining('"Wand" has stopped sending')]);
});
