import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseCurve } from '../../../core/graph/curve.ts';
import { decodeFreed, encodeFreed } from '../../../main/devices/freed/codec.ts';
import { checkTable, countFor } from '../../../main/devices/freed/lensTables.ts';
import { FreedReceiver } from '../../../main/devices/freed/receiver.ts';
import { FakeHost } from '../../support/fakeHost.ts';
import { hasSharedData, sharedData } from '../../support/files.ts';
import { startStudio } from '../../support/studio.ts';
import { addListener, until } from '../../support/udp.ts';

function sealed(hex) {
  const bytes = Buffer.from(hex.replaceAll(' ', ''), 'hex');
  return Buffer.from([...bytes, 0x40 - bytes.reduce((sum, byte) => sum + byte, 0)]);
}

/** Pan 90, tilt 10, roll -5; X 1 m, Y 2 m, Z -0.5 m; zoom 50000, focus 2500; f/2.8 under a frame counter. */
const MESSAGE = sealed('d1 07 2d0000 050000 fd8000 00fa00 01f400 ff8300 00c350 0009c4 a118');

function receiving(options = {}) {
  const host = Object.assign(new FakeHost(), { options });
  const receiver = new FreedReceiver(host);
  return { host, receive: (bytes) => receiver.receive(Buffer.from(bytes), 0) };
}

test.skipIf(!hasSharedData)("reads and writes another project's message", () => {
  const bytes = readFileSync(sharedData('freed/d1-free-d-js.bin'));
  const message = { camera: 1, pose: [131.069, 131.071, 131.07, 180, -90, 180], zoom: 66051, focus: 263430, spare: 0 };
  expect(decodeFreed(bytes)).toEqual(message);
  expect(encodeFreed(message)).toEqual(bytes);
});

test("a datagram becomes tracks in the stage's axes, through the user's table and scale", async () => {
  const studio = await startStudio();
  const { name, send } = await addListener(studio, 'freed');
  await send(MESSAGE);
  const lens = { FocalLength: expect.closeTo(50), FocusDistance: expect.closeTo(2.5), FStop: expect.closeTo(2.8) };
  expect(await studio.run('GetTracks', 'FreeD7')).toMatchObject({ XYZ: [1, -0.5, 2], HPB: [90, -10, 5], ...lens });
  await studio.run('SetManagerOption', name, 'ZoomTable', '0 18, 50000 35, 65535 100');
  await studio.run('SetManagerOption', name, 'Scale', '2');
  await send(MESSAGE);
  expect(await studio.run('GetTracks', 'FreeD7')).toMatchObject({
    XYZ: [2, -1, 4],
    FocalLength: 35,
    ZoomEncoder: 50000,
  });
});

test('drops are counted by reason, and the checksum can be waived', () => {
  const { host, receive } = receiving();
  const unfilled = [...MESSAGE.subarray(0, 28), 0];
  expect([unfilled, MESSAGE.subarray(0, 28), [0xd0, 0xff, 1, 0x70]].map(receive)).toEqual([false, false, false]);
  expect(host.counters).toEqual({ 'bad checksum': 1, short: 1, 'not D1': 1 });
  expect(receiving({ Checksum: false }).receive(unfilled)).toBe(true);
});

test('reads every message of a datagram, and a camera without a lens gets a usable one', () => {
  const { host, receive } = receiving({ ShortEncoders: true });
  receive([...MESSAGE, ...sealed(`d1 02 ${'00'.repeat(18)} 080000 080000 0000`)]);
  expect(Object.keys(host.devices)).toEqual(['camera7', 'camera2']);
  expect(host.devices.camera2.tracks).toMatchObject({ ZoomEncoder: 0, FocalLength: 24, FocusDistance: 5, FStop: 4 });
});

test('a table that was spoilt in the settings costs the lens, not the pose', () => {
  const { host, receive } = receiving({ ZoomTable: 'wide' });
  receive(MESSAGE);
  expect(host.devices.camera7).toMatchObject({ health: { status: 'bad lens table' }, tracks: { XYZ: [1, -0.5, 2] } });
});

test('tables run either way, and must be invertible', () => {
  expect([200, 75, 1].map((value) => countFor(parseCurve('100 100, 200 50'), value))).toEqual([100, 150, 200]);
  expect(() => checkTable('ZoomTable', '0 10, 5 30, 9 20')).toThrow('only rise or only fall');
  expect(() => checkTable('IrisTable', '0 1, 5000 22')).toThrow('0 to 4095');
});

test('no bytes throw or give a number that is not finite', () => {
  const { host, receive } = receiving({ Checksum: false, Axes: '+Z +X -Y' });
  fc.assert(fc.property(fc.uint8Array({ maxLength: 90, size: 'max' }), (bytes) => void receive([0xd1, ...bytes])));
  const values = Object.values(host.devices).flatMap((port) => [...port.values]);
  expect(values.length).toBeGreaterThan(0);
  expect(values.every(Number.isFinite)).toBe(true);
});

test.each(['freed', 'opentrackio'])('the simulated %s camera moves and zooms', async (kind) => {
  const studio = await startStudio();
  const device = await studio.run('AddSimulator', kind);
  studio.clock.advance(0.5);
  await until(async () => {
    studio.clock.advance(0.02);
    return (await studio.run('GetTracks', device)).FocalLength > 24.1;
  });
  expect((await studio.run('GetTracks', device)).XYZ[1]).toBeCloseTo(1.5, 0);
});
