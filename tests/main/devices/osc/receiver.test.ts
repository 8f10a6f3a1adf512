import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withDefaults } from '../../../../core/syntax/properties.ts';
import { handheldPose } from '../../../../main/devices/kit/handheld.ts';
import { MAX_TRACKS } from '../../../../main/devices/osc/addressTracks.ts';
import { encodeOscBundle } from '../../../../main/devices/osc/codec.ts';
import { checkOption, OPTIONS } from '../../../../main/devices/osc/options.ts';
import { MAX_POSED_DEVICES, OscReceiver } from '../../../../main/devices/osc/receiver.ts';
import { oscSimulator } from '../../../../main/devices/osc/simulator.ts';
import { FakeHost } from '../../../support/fakeHost.ts';
import { hasProgram } from '../../../support/programs.ts';
import { closeTo, startStudio } from '../../../support/studio.ts';
import { addListener, until } from '../../../support/udp.ts';

const bundle = (messages, time) =>
  encodeOscBundle(
    messages.map(([address, ...args]) => ({ address, args })),
    time,
  );

function setUp(options = {}) {
  const host = new FakeHost();
  host.options = withDefaults(OPTIONS, options);
  const receiver = new OscReceiver(host);
  return { host, receiver, devices: host.devices, feed: (...messages) => receiver.receive(bundle(messages), 0) };
}

test('every address is a track, and a new one leaves the others as they were', () => {
  const { feed, devices, host } = setUp();
  feed(['/fader', 0.5], ['/xy', 'pad', 2, 3], ['/held', true]);
  const first = devices.addresses;
  feed(['/fader', 0.25], ['/xy', NaN, 4], ['/held', 1, 2, 3]);
  expect(devices.addresses).toBe(first);
  feed(['/accel', 1, 2, 3]);
  const tracks = { '/fader': 0.25, '/xy:1': 2, '/xy:2': 4, '/held': 1, '/accel': [1, 2, 3] };
  expect(devices.addresses.samples.map((sample) => sample.tracks)).toEqual([tracks, tracks]);
  expect(host.counters).toEqual({ 'changed arguments': 1 });
});

test.each([
  [[['/go']]],
  [
    [
      ['/go', 1],
      ['/go', 0],
    ],
  ],
])('the first press is seen: %j', (messages) => {
  const { feed, devices } = setUp();
  feed(...messages);
  expect(devices.addresses.samples.map(({ tracks }) => tracks['/go'])).toEqual([0, 1, 0]);
});

test('tracks and devices are capped, and the known ones go on working', () => {
  const { feed, devices, host } = setUp();
  feed(...Array.from({ length: MAX_TRACKS + 2 }, (_, index) => [`/${index}`, 0.5]));
  feed(['/0', 0.75], [`/${'x'.repeat(300)}`, 1]);
  expect(devices.addresses.declaration.tracks).toHaveLength(MAX_TRACKS);
  expect(devices.addresses.tracks['/0']).toBe(0.75);
  expect(host.counters).toEqual({ 'over the track limit': 2, 'bad address': 1 });
  feed(...Array.from({ length: 100 }, (_, index) => [`/ZIGSIM/${index}/quaternion`, 0, 0, 0, 1]));
  expect(Object.keys(devices)).toHaveLength(MAX_POSED_DEVICES + 1);
});

test("Backlot's own bundle is one sample, and a part of it is not mapped twice", () => {
  const { receiver, feed, devices } = setUp({ Scale: 2 });
  const values = {
    position: [1, 2, 3],
    rotation: [400, 5, 6],
    focal: [35],
    focus: [4],
    fstop: [2],
    sensor: [36, 24],
    frame: [7],
  };
  receiver.receive(
    bundle(
      Object.entries(values).map(([name, args]) => [`/backlot/${name}`, ...args]),
      12.5,
    ),
    0,
  );
  const lens = { FocalLength: 35, FocusDistance: 4, FStop: 2, SensorWidth: 36, SensorHeight: 24, Frame: 7 };
  expect(devices.camera.samples).toEqual([
    { arrival: 0, deviceTime: 12.5, tracks: { XYZ: [2, 4, 6], HPB: [400, 5, 6], ...lens } },
  ]);
  feed(['/backlot/focal', 50], ['/backlot/position', 9, NaN, 9]);
  expect(devices.camera.tracks).toMatchObject({ XYZ: [2, 4, 6], FocalLength: 50 });
  feed(['/backlot2/focal', 85]);
  expect(Object.values(devices).map(({ tracks }) => tracks.FocalLength)).toEqual([50, 85]);
});

// Stood upright by 90° about X, then turned 30° to the left about the world's Z.
const [s, c] = [Math.sin, Math.cos].map((f) => f(Math.PI / 12) * Math.SQRT1_2);

test.each([
  ['zigsim/abc', ['/ZIGSIM/abc/quaternion', c, s, s, c], 'Portrait', 0],
  ['zigsim/abc', ['/abc/quaternion', c, s, s, c], 'Top to the left', -90],
  ['rotationvector', ['/rotationvector', c, s, s, c, 0.1], 'Top to the right', 90],
  ['gyrosc', ['/gyrosc/quat', c, c, s, s], 'Portrait', 0],
])('a phone: %s %j', (key, message, Hold, bank) => {
  const { feed, devices } = setUp({ Hold });
  feed(message);
  expect(devices[key].tracks.HPB).toEqual(closeTo([-30, 0, bank], 4));
});

test.each([
  ['PBH', [0, 0, 90]],
  ['WXYZ', [1, 0, 1, 0]],
])('chosen addresses make a pose: %s', (RotationOrder, args) => {
  const { feed, devices } = setUp({ PositionAddress: '/p', RotationAddress: '/r', RotationOrder });
  feed(['/p', 1, 2, 3], ['/r', ...args]);
  expect(devices.pose.tracks).toEqual({ XYZ: [1, 2, 3], HPB: closeTo([90, 0, 0]) });
  expect(() => checkOption('PositionAddress', 'p')).toThrow('must start with a slash');
});

test('no damage to a packet throws or gives NaN', () => {
  const good = bundle(
    [
      ['/backlot/rotation', 1, 2, 3],
      ['/gyrosc/quat', 1, 0, 0, 0],
      ['/a', 's', Buffer.of(1), 2],
    ],
    5,
  );
  const edits = fc.array(fc.tuple(fc.nat(good.length - 1), fc.nat(255)), { maxLength: 6 });
  fc.assert(
    fc.property(edits, fc.nat(good.length * 3), (changes, length) => {
      const { receiver, devices } = setUp({ Axes: '+X +Z +Y' });
      const packet = Buffer.from(good);
      for (const [at, byte] of changes) packet[at] = byte;
      receiver.receive(packet.subarray(0, length), 0);
      expect(Object.values(devices).every(({ values }) => values.every(Number.isFinite))).toBe(true);
    }),
    { numRuns: 500 },
  );
});

test.skipIf(!hasProgram('oscsend'))('oscsend moves a camera, and a new address does not', async () => {
  const studio = await startStudio();
  const { port, info } = await addListener(studio, 'osc');
  async function send(words) {
    const { received } = info().counters;
    execFileSync('oscsend', ['127.0.0.1', String(port), ...words.split(' ')]);
    await until(() => info().counters.received !== received);
    studio.clock.advanceTo(studio.clock.now() + 2);
  }
  await send('/backlot/position fff 0 0 0');
  await studio.type('AddCamera Cam\nPosition 0 0 0\nApplyPreset "Handheld Camera" Cam "OSC Camera"');
  await send('/backlot/position fid 1.5 2 -3');
  await send('/fader f 0.5');
  expect((await studio.run('GetItem', 'Cam')).position).toEqual(closeTo([1.5, 2, -3]));
  expect((await studio.run('ListDevices')).map(({ name }) => name).sort()).toEqual(['OSC', 'OSC Camera']);
});

test('after a restart a control fires at its first press, and a new address does not press it again', async () => {
  const studio = await startStudio();
  const { send, name } = await addListener(studio, 'osc');
  await send(bundle([['/push', 0], ['/go']]));
  await studio.type('AddCamera Cam\nPosition 0 0 0');
  await studio.run('BindControl', 'OSC', '/push', 'press', 'AddPosition 1 0 0 Cam');
  await studio.run('BindControl', 'OSC', '/go', 'press', 'AddPosition 0 1 0 Cam');
  for (const state of ['off', 'on']) await studio.run('EnableManager', name, state);
  for (const message of [['/push', 1], ['/other', 0.5], ['/go']]) await send(bundle([message]));
  await expect.poll(async () => (await studio.run('GetItem', 'Cam')).position, { timeout: 20_000 }).toEqual([1, 1, 0]);
});

test('the simulator greets with its performer', async () => {
  const { receiver, devices, host } = setUp();
  const simulator = await oscSimulator.start({ clock: host.clock, port: 0 });
  await simulator.close();
  receiver.receive(simulator.greeting[0], 0);
  expect(devices[oscSimulator.performer].tracks).toMatchObject({
    HPB: closeTo(handheldPose(0).hpb, 4),
    FocalLength: 35,
  });
  expect(devices.addresses.tracks).toEqual({ '/fader': 0, '/button': 0 });
});
