import { expect, test } from 'vitest';
import { closeTo, POSE_TRACKS, startStudio } from '../../support/studio.ts';

const TRACKS = [
  ...POSE_TRACKS,
  { name: 'Stick', type: 'vector', min: -1, max: 1, rest: 0 },
  { name: 'Trigger', type: 'scalar', min: 0, max: 255, rest: 0 },
];

async function desk() {
  const studio = await startStudio();
  const device = await studio.addDevice('Pad', TRACKS);
  const read = (values) => {
    device.send(values);
    return studio.run('GetTracks', 'Pad');
  };
  return { studio, device, read };
}

test('dead zone, curve, gain and inversion apply in that order, and full stays full', async () => {
  const { studio, read } = await desk();
  await studio.type('SetTrackResponse Pad stick deadzone 0.2');
  expect((await read({ Stick: [0.15, -0.6, 1] })).Stick).toEqual(closeTo([0, -0.5, 1]));
  await studio.type(
    'SetTrackResponse Pad Stick curve 2\nSetTrackResponse Pad Stick gain 3\nInvertTrack Pad Stick on 3',
  );
  expect((await read({})).Stick).toEqual(closeTo([0, -0.75, -3]));
  await studio.type('InvertTrack Pad Trigger on\nInvertTrack Pad Button on\nResetTrack Pad Stick');
  expect(await read({ Trigger: 55 })).toMatchObject({ Trigger: 200, Button: 1, Stick: [0.15, -0.6, 1] });
  await expect(studio.type('SetTrackResponse Pad Stick deadZone 1')).rejects.toThrow('deadZone goes from 0 to 0.99');
  await expect(studio.type('ZeroTrack Pad Stik')).rejects.toThrow('Did you mean "Stick"?');
});

test('zeroing subtracts a position and takes out a rotation as a rotation', async () => {
  const { studio, read } = await desk();
  await expect(studio.type('ZeroTrack Pad XYZ')).rejects.toThrow('has sent nothing yet');
  await read({ XYZ: [1, 2, 3], HPB: [170, 0, 0] });
  await studio.type('ZeroTrack Pad XYZ\nZeroTrack Pad XYZ\nZeroTrack Pad HPB');
  expect(await read({ XYZ: [1.5, 2, 2], HPB: [-170, 30, 0] })).toMatchObject({
    XYZ: [0.5, 0, -1],
    HPB: closeTo([20, 30, 0]),
  });
});

test('a lost device reads as rest however it is shaped, and its pose holds', async () => {
  const { studio, device, read } = await desk();
  await read({ Stick: [0.1, 0, 0] });
  await studio.type('ZeroTrack Pad Stick\nInvertTrack Pad Trigger on\nInvertTrack Pad Button on');
  await read({ Stick: [1, 1, 1], XYZ: [1, 2, 3] });
  device.port().release();
  expect(await studio.run('GetTracks', 'Pad')).toMatchObject({
    Stick: [0, 0, 0],
    Trigger: 0,
    Button: 0,
    XYZ: [1, 2, 3],
  });
});

test('shaping survives a restart', async () => {
  const { studio } = await desk();
  await studio.type('SetTrackResponse Pad Fader gain 4');
  const again = await studio.reopen();
  (await again.addDevice('Pad', TRACKS)).send({ Fader: 0.5 });
  expect((await again.run('GetTracks', 'Pad')).Fader).toBe(2);
});

test('rate, losses and silence are measured', async () => {
  const { studio, device } = await desk();
  const info = async () => (await studio.run('ListDevices'))[0];
  expect(await info()).toMatchObject({ rate: 0, lost: 0, lastSeen: null });
  device.perform(2.5, 120, () => ({}));
  device.port().countLost(3);
  expect(await info()).toMatchObject({ rate: 120, lost: 3, lastSeen: 0 });
  studio.clock.advance(7.5);
  expect(await info()).toMatchObject({ rate: 0, lastSeen: 7 });
});
