import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { poseMapper } from '../../../main/devices/kit/axes.ts';
import { handheldPose } from '../../../main/devices/kit/handheld.ts';
import { encodeFace } from '../../../main/devices/livelinkface/codec.ts';
import { livelinkfaceKind, livelinkfaceSimulator } from '../../../main/devices/livelinkface/manager.ts';
import { opentrackKind } from '../../../main/devices/opentrack/manager.ts';
import { encodePsn } from '../../../main/devices/posistagenet/codec.ts';
import { posistagenetKind } from '../../../main/devices/posistagenet/manager.ts';
import { FakeHost } from '../../support/fakeHost.ts';
import { hasSharedData, sharedData } from '../../support/files.ts';
import { closeTo, startStudio } from '../../support/studio.ts';
import { addListener } from '../../support/udp.ts';

test('other axes turn rotations with them, and a mirror reverses their sense', () => {
  const mapped = (options, ...pose) => (poseMapper(options)(pose, 0, 3), pose);
  expect(mapped({ Axes: '-X +Y +Z', Scale: 2 }, 1, 2, 3, 30, 20, 10)).toEqual(closeTo([-2, 4, 6, -30, 20, -10]));
  // A turn about the old Z, which is now up. Swapping two axes is a mirror.
  expect(mapped({ Axes: '+X +Z +Y' }, 1, 2, 3, 0, 0, 40)).toEqual(closeTo([1, 3, 2, -40, 0, 0]));
  expect(mapped({ InvertPitch: true }, 1, 2, 3, 30, 20, 10)).toEqual([1, 2, 3, 30, -20, 10]);
});

test('opentrack gives metres, and follows its options', async () => {
  const studio = await startStudio();
  const { info, send } = await addListener(studio, 'opentrack');
  await send(Buffer.from(Float64Array.of(10, 20, 30, 40, 5, 6).buffer));
  expect(await studio.run('GetTracks', 'opentrack')).toEqual({ XYZ: closeTo([-0.1, 0.2, -0.3]), HPB: [40, -5, 6] });
  await studio.run('SetManagerOption', info().name, 'Scale', '10');
  await send(Buffer.from(Float64Array.of(10, 20, 30, 40, 5, 6).buffer));
  expect((await studio.run('GetTracks', 'opentrack')).XYZ).toEqual(closeTo([-1, 2, -3]));
});

test.each(['opentrack', 'posistagenet'])('the %s simulator performs its move', async (kind) => {
  const studio = await startStudio();
  const { position, hpb } = handheldPose(0);
  expect(await studio.run('GetTracks', await studio.run('AddSimulator', kind))).toMatchObject({
    XYZ: closeTo(position, 5),
    HPB: closeTo(hpb, 4),
  });
});

test('a face that leaves the view holds its expression', async () => {
  const studio = await startStudio();
  const { send } = await addListener(studio, livelinkfaceSimulator.kind);
  const packet = encodeFace('id', 'Zoë', 1, new Array(61).fill(1.5));
  await send(packet);
  await send(packet.subarray(0, 25));
  expect(await studio.run('GetTracks', 'Zoë')).toMatchObject({ Face: 0, JawOpen: 1, TongueOut: 1 });
  expect(await studio.run('ListDevices')).toMatchObject([{ status: 'no face' }]);
});

test.each([
  [opentrackKind, Buffer.alloc(48, 0x3f)],
  [posistagenetKind, encodePsn([{ id: 1, position: [1, 2, 3], orientation: [1, 0, 0], validity: [1] }], 1, 1)],
  [livelinkfaceKind, encodeFace('id', 'Face', 1, new Array(61).fill(0.5))],
])('no damage to a packet of $label gives a value that is not finite', (kind, good) => {
  const host = new FakeHost();
  const replay = kind.replay(host);
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.nat(good.length - 1), fc.constantFrom(0, 0x7f, 0x80, 0xff)), { maxLength: 6 }),
      fc.nat(),
      (edits, cut) => {
        const bytes = Buffer.from(good);
        for (const [at, byte] of edits) bytes[at] = byte;
        replay.receive(bytes.subarray(0, cut % 3 ? undefined : cut % good.length), 0, '127.0.0.1');
        expect(Object.values(host.devices).every(({ values }) => values.every(Number.isFinite))).toBe(true);
      },
    ),
  );
  expect(
    Object.keys(host.counters)
      .sort()
      .filter((name) => !/^(received|short|non-finite|unreadable|too many.*)$/.test(name)),
  ).toEqual([]);
});

describe.skipIf(!hasSharedData)('published packets', () => {
  test('PosiStageNet from a RoboSpot and from the reference encoder', async () => {
    const studio = await startStudio();
    const { send } = await addListener(studio, 'posistagenet');
    for (const name of ['robospot-data', 'robospot-info', 'vyv-data', 'vyv-info'])
      await send(readFileSync(sharedData('posistagenet', `${name}.bin`)));
    const devices = await studio.run('ListDevices');
    expect(devices.map(({ details }) => details["Sender's name"])).toEqual(['RoboCamera', 'Cam', 'Actor']);
    expect((await studio.run('GetTracks', devices[0].name)).XYZ).toEqual([0.20273426175117493, 6, -9.693662643432617]);
    expect(await studio.run('GetTracks', 'PSN7')).toEqual({
      ...{ XYZ: [1.5, 2.25, -3], HPB: closeTo([(1.5 * 180) / Math.PI, 0, 0]), Velocity: [0.5, 0, -0.25] },
      ...{ Acceleration: [0.125, 0.25, 0.375], Target: [4, 5, 6], Validity: 1 },
    });
  });

  test('Live Link Face agrees with the decoder that recorded it', async () => {
    const studio = await startStudio();
    const { send } = await addListener(studio, 'livelinkface');
    const packets = readFileSync(sharedData('livelinkface/dao-180-frames.bin'));
    for (const { frameIndex, subject_name, blendshapes } of JSON.parse(
      readFileSync(sharedData('livelinkface/dao.expected.json'), 'utf8'),
    )) {
      await send(packets.subarray(frameIndex * 320, frameIndex * 320 + 320));
      const entries = Object.entries(blendshapes);
      const HPB = closeTo(entries.slice(52, 55).map(([, radians]) => (radians * 180) / Math.PI));
      expect(await studio.run('GetTracks', subject_name)).toMatchObject({
        ...Object.fromEntries(entries.slice(0, 52)),
        HPB,
      });
    }
  });
});
