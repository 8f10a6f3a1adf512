import { expect, test } from 'vitest';
import { intersenseSimulator } from '../../../../main/devices/intersense/simulator.ts';
import { handheldPose } from '../../../../main/devices/kit/handheld.ts';
import { udpKind } from '../../../../main/devices/udp/listener.ts';
import { stationRecord } from '../../../support/intersense.ts';
import { closeTo, startStudio } from '../../../support/studio.ts';
import { addListener, openUdp, until } from '../../../support/udp.ts';

/** A device for each byte of a datagram. */
const bytesKind = udpKind({
  kind: 'bytes',
  label: 'Bytes',
  defaultPort: 9000,
  createReceiver: (host) => ({
    receive(bytes) {
      if (bytes.length === 0) throw new RangeError('empty');
      for (const byte of bytes) host.addDevice({ key: `${byte}`, name: `Byte${byte}`, tracks: [] });
      return true;
    },
  }),
});

test.each([
  ['', '127.0.0.1:9000'],
  [':7', '127.0.0.1:7'],
  ['0.0.0.0', '0.0.0.0:9000'],
])('the address "%s" is %s', (typed, address) => expect(bytesKind.normaliseAddress(typed)).toBe(address));

test('the status follows the stream, and a silent device is released', async () => {
  const studio = await startStudio();
  const { info, send } = await addListener(studio, 'intersense');
  expect(info().status).toBe('listening, no data yet');
  await send(Buffer.from('hello'));
  expect(info().status).toBe('the data is unreadable');
  await send(stationRecord({ position: [1, 0, 0], buttons: 1, analogs: [0] }));
  studio.clock.advance(0.9);
  expect(await studio.run('GetTracks', 'InterSense1')).toMatchObject({ Button1: 1, StickX: -1 });
  studio.clock.advance(0.5);
  expect(await studio.run('GetTracks', 'InterSense1')).toMatchObject({ XYZ: [0, 0, 1], Button1: 0, StickX: 0 });
  expect([info(), ...(await studio.run('ListDevices'))]).toMatchObject(Array(2).fill({ status: 'stream stopped' }));
  await send(stationRecord());
  expect([info(), ...(await studio.run('ListDevices'))]).toMatchObject([
    { status: 'receiving' },
    { status: 'tracking' },
  ]);
});

test('a port in use is refused when adding, and retried later on', async () => {
  const studio = await startStudio();
  studio.engine.workspace.managerKinds.add(bytesKind);
  const { name, port, info } = await addListener(studio, 'intersense');
  await expect(studio.run('AddManager', 'bytes', port)).rejects.toThrow(`${port} is in use by the manager ${name}`);
  const other = await openUdp();
  await expect(studio.run('AddManager', 'bytes', other.port)).rejects.toThrow('in use by another program');

  await studio.run('EnableManager', name, 'off');
  const rival = await studio.run('AddManager', 'bytes', port);
  await studio.run('EnableManager', name, 'on');
  expect(info().status).toBe(`port ${port} is in use`);
  await studio.run('RemoveManager', rival);
  studio.clock.advance(2);
  await until(() => info().status === 'listening, no data yet');
});

test('a manager caps its devices and outlives a receiver that throws', async () => {
  const studio = await startStudio();
  studio.engine.workspace.managerKinds.add(bytesKind);
  const { info, send } = await addListener(studio, 'bytes');
  await send(Buffer.alloc(0));
  await send(Buffer.from(Array.from({ length: 70 }, (_, index) => index)));
  expect(await studio.run('ListDevices')).toHaveLength(64);
  expect(info()).toMatchObject({ status: 'too many devices', counters: { failed: 1, 'over the device limit': 6 } });
});

test('AddSimulator gives a device that performs', async () => {
  const studio = await startStudio();
  const device = await studio.run('AddSimulator', 'intersense');
  expect(device).toBe('Simulated InterSense1');
  studio.clock.advance(0.101);
  await until(async () => (await studio.run('ListManagers'))[0].counters.received === 19);
  expect((await studio.run('GetTracks', device)).HPB).toEqual(closeTo(handheldPose(0.1).hpb, 5));
});

test('a simulator sends to the port that it is given', async () => {
  const studio = await startStudio();
  const { port, info } = await addListener(studio, 'intersense');
  const simulator = await intersenseSimulator.start({ clock: studio.clock, port });
  studio.clock.advance(0.051);
  await until(() => info().counters.received === 9);
  await simulator.close();
  expect(await studio.run('ListDevices')).toMatchObject([{ name: 'InterSense1' }, { name: 'InterSense1 Lens' }]);
});
