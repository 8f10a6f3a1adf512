import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { newQuat, quatFromHpb, rotateVector } from '../../../../core/math/rotation.ts';
import { networkPlayback } from '../../../../main/devices/capture/networkPlayback.ts';
import { builtInManagerKinds } from '../../../../main/devices/kinds.ts';
import { packetLine } from '../../../../main/devices/kit/captureFormat.ts';
import { handheldPose } from '../../../../main/devices/kit/handheld.ts';
import { MAX_DEVICES } from '../../../../main/devices/udp/reception.ts';
import {
  COOKIE,
  doubles,
  encodeDescription,
  encodeMessage,
  int32s,
  MessageStream,
  TypeName,
} from '../../../../main/devices/vrpn/codec.ts';
import { vrpnKind } from '../../../../main/devices/vrpn/manager.ts';
import { vrpnSimulator } from '../../../../main/devices/vrpn/simulator.ts';
import { FakeHost } from '../../../support/fakeHost.ts';
import { hasSharedData, sharedData } from '../../../support/files.ts';
import { closeTo } from '../../../support/studio.ts';
import { until } from '../../../support/udp.ts';

const TYPES = Object.keys(TypeName);
const HELLO = Buffer.concat([
  COOKIE,
  encodeDescription(-1, 3, 'Rig'),
  ...Object.values(TypeName).map((name, id) => encodeDescription(-2, id, name)),
]);
const message = (type, ...parts) =>
  encodeMessage({ time: 5.5, sender: 3, type: TYPES.indexOf(type), payload: Buffer.concat(parts) });
const pose = (sensor, x = 1) => message('pose', int32s(sensor, 0), doubles(x, 2, 3, 0, 0, 0, 1));
const press = (button) => message('button', int32s(button, 1));

/** Reads a stream in chunks whose sizes repeat. */
function read(bytes, sizes = [Infinity], options = {}) {
  const host = Object.assign(new FakeHost(), { options });
  const receiver = vrpnKind.replay(host);
  const stream = new MessageStream();
  for (let at = 0, turn = 0; at < bytes.length;) {
    const chunk = bytes.subarray(at, (at += sizes[turn++ % sizes.length]));
    if (!stream.push(chunk, (each) => receiver.receive(each, 0))) break;
  }
  return Object.assign(host, { receiver });
}

test.skipIf(!hasSharedData).each(['fixed-values-tcp', 'vrpn-server-tcp'])('reads %s however it is split', (name) => {
  const bytes = readFileSync(sharedData(`vrpn/${name}.bin`));
  const { messages } = JSON.parse(readFileSync(sharedData(`vrpn/${name}.expected.json`), 'utf8'));
  const sent = (type) => messages.filter((each) => each.type === type);
  const { devices, counters } = read(bytes);
  expect(Object.keys(counters)).toEqual(['received']);
  for (const sensor of [0, 1]) {
    const poses = sent(TypeName.pose).filter(({ values }) => values[0] === sensor);
    const { samples } = devices[`Tracker0/sensor${sensor}`];
    expect(samples).toHaveLength(poses.length);
    poses.forEach(({ sec, usec, values: [, px, py, pz, x, y, z, w] }, index) => {
      expect(samples[index]).toMatchObject({ deviceTime: sec + usec / 1e6, tracks: { XYZ: closeTo([px, py, -pz]) } });
      const turn = quatFromHpb(newQuat(), samples[index].tracks.HPB);
      const axes = [1, 0, 0, 0, 1, 0];
      for (const at of [0, 3]) rotateVector(axes, at, turn, axes, at);
      const right = [1 - 2 * (y * y + z * z), 2 * (x * y + z * w), -2 * (x * z - y * w)];
      const up = [2 * (x * y - z * w), 1 - 2 * (x * x + z * z), -2 * (y * z + x * w)];
      expect(axes).toEqual(closeTo([...right, ...up]));
    });
  }
  const levels = devices['Analog0/analogs']?.samples.map(({ tracks }) => Object.values(tracks)) ?? [];
  expect(levels).toEqual(sent(TypeName.analog).map(({ values }) => values.slice(1)));
  const changes = sent(TypeName.button);
  expect(devices['Button0/buttons'].samples.slice(1)).toMatchObject(
    changes.map(({ values: [button, state] }) => ({ tracks: { [`Button${button}`]: state } })),
  );
  const samplesOf = (all) => Object.values(all).map(({ samples }) => samples);
  fc.assert(
    fc.property(fc.array(fc.integer({ min: 1, max: 300 }), { minLength: 1 }), (sizes) => {
      expect(samplesOf(read(bytes, sizes).devices)).toEqual(samplesOf(devices));
    }),
    { numRuns: 20, examples: [[[1]]] },
  );
});

test('the advice for Z up gives the stage’s axes', () => {
  const { devices } = read(Buffer.concat([HELLO, pose(0)]), [7], { Axes: '+X -Z +Y' });
  expect(devices['Rig/sensor0'].tracks.XYZ).toEqual([1, 3, 2]);
});

test('bad values are counted, devices are capped, and more buttons keep the earlier ones', () => {
  const bad = [pose(0, NaN), pose(-1), press(256), message('analog', doubles(2, 1)), message('buttons', int32s(1e9))];
  const many = Array.from({ length: MAX_DEVICES }, (_, sensor) => pose(sensor));
  const { devices, counters } = read(Buffer.concat([HELLO, ...bad, press(0), ...many, press(2)]));
  expect(counters).toMatchObject({ 'bad values': 5, 'over the device limit': 1 });
  expect(devices['Rig/buttons'].tracks).toEqual({ Button0: 1, Button1: 0, Button2: 1 });
});

test('no damage to a stream throws or gives NaN', () => {
  const good = Buffer.concat([
    HELLO,
    pose(0),
    press(1),
    message('analog', doubles(2, 1, 1)),
    message('buttons', int32s(1, 1)),
  ]);
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(good.length - 1), fc.nat(255)), { maxLength: 6 }), (changes) => {
      const bytes = Buffer.from(good);
      for (const [at, byte] of changes) bytes[at] = byte;
      const { devices, counters } = read(bytes, [50]);
      expect(counters.failed).toBeUndefined();
      expect(Object.values(devices).every(({ values }) => values.every(Number.isFinite))).toBe(true);
    }),
    { numRuns: 500 },
  );
});

test('a capture begun in mid-stream replays, with its disconnection', async () => {
  const { devices, receiver } = read(Buffer.concat([HELLO, pose(0)]));
  const { traffic } = devices['Rig/sensor0'].declaration;
  const lines = traffic.header();
  traffic.packets.on(({ bytes }) => lines.push(packetLine(0, bytes)));
  for (const bytes of [pose(0, 9), press(0)]) receiver.receive(bytes, 0);
  receiver.disconnect();
  const { packets, open } = await networkPlayback(lines.join('\n'), 'a.capture', builtInManagerKinds());
  const host = new FakeHost();
  const sink = open({ clock: host.clock, count: host.count.bind(host), addDevice: host.addDevice.bind(host) });
  for (const { bytes } of packets) sink.receive(bytes, 0);
  expect(host.devices['Rig/sensor0'].tracks.XYZ).toEqual([9, 2, -3]);
  expect(host.devices['Rig/buttons']).toMatchObject({ releases: 1, tracks: { Button0: 0 } });
});

function startDriver(address, host = new FakeHost()) {
  const driver = vrpnKind.start(host, vrpnKind.normaliseAddress(address));
  onTestFinished(async () => {
    await driver.close();
    expect(host.clock.pendingTimers).toBe(0);
  });
  return host;
}

test('greets, lets go when the server is lost, and keeps trying whatever answers', async () => {
  const sockets = [];
  const server = createServer((socket) => sockets.push(socket.on('error', () => {})));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const host = startDriver(`Rig@tcp://127.0.0.1:${server.address().port}`);
  const status = (wanted) => until(() => host.health.status === wanted);
  async function accept(seconds) {
    host.clock.advanceTo(host.clock.now() + seconds);
    const socket = await until(() => sockets.shift());
    expect(String(await once(socket, 'data'))).toBe('vrpn: ver. 07.38  0\0\0\0\0\0');
    return socket;
  }
  (await accept(0)).end(Buffer.concat([HELLO, pose(0), press(0)]));
  await status('disconnected');
  expect(host.devices['Rig/buttons'].tracks).toEqual({ Button0: 0 });
  (await accept(1)).write('HTTP/1.1 400');
  await status('the data is unreadable');
  await accept(1);
  host.clock.advanceTo(host.clock.now() + 5);
  await status('no answer');
  (await accept(1)).write(Buffer.concat([HELLO, pose(0, 7)]));
  await until(() => host.devices['Rig/sensor0'].tracks.XYZ[0] === 7);
  host.clock.advanceTo(host.clock.now() + 60);
  expect([host.health.status, host.devices['Rig/sensor0'].health.status]).toEqual(['connected', 'stream stopped']);
});

test('the simulator performs through the real client', async () => {
  const host = new FakeHost();
  const simulator = await vrpnSimulator.start({ clock: host.clock, port: 0 });
  startDriver(simulator.address, host);
  onTestFinished(() => simulator.close());
  await until(() => host.devices['Tracker0/buttons']);
  const { position, hpb } = handheldPose(0);
  expect(host.devices[vrpnSimulator.performer].tracks).toEqual({
    XYZ: closeTo([position[0], position[1] + 1.5, position[2]]),
    HPB: closeTo(hpb),
  });
});
