import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { newQuat, quatFromHpb, rotateVector } from '../../../../core/math/rotation.ts';
import { withDefaults } from '../../../../core/syntax/properties.ts';
import { checkOption, OPTIONS } from '../../../../main/devices/intersense/options.ts';
import { InterSenseReceiver } from '../../../../main/devices/intersense/receiver.ts';
import { FakeHost } from '../../../support/fakeHost.ts';
import { hasSharedData, sharedData } from '../../../support/files.ts';
import { lensRecord, sealed, stationRecord } from '../../../support/intersense.ts';
import { closeTo } from '../../../support/studio.ts';

function setUp(options = {}) {
  const host = new FakeHost();
  host.options = withDefaults(OPTIONS, options);
  const receiver = new InterSenseReceiver(host);
  return { host, devices: host.devices, feed: (...records) => receiver.receive(Buffer.concat(records), 0) };
}

test.skipIf(!hasSharedData)("reads the vendor's station structure", () => {
  const { feed, devices } = setUp();
  feed(readFileSync(sharedData('intersense/synthetic-station.bin')));
  const pose = { XYZ: [-0.75, 1.625, 1.5], HPB: [90, 10.5, -2.25], Quality: 200 / 255 };
  const controls = { Button1: 1, Button2: 0, Trigger: 1, StickX: 1, StickY: 0, Analog8: 5 / 255 };
  expect(devices.station1.samples).toMatchObject([{ deviceTime: 12.5, tracks: { ...pose, ...controls } }]);
});

test("the stage's forward and right are those of the tracker's yaw, pitch and roll", () => {
  const { feed, devices } = setUp();
  const angles = [40, 25, -70];
  feed(stationRecord({ angles, position: [1, 2, -3] }));
  const [[sy, cy], [sp, cp], [sr, cr]] = angles.map((a) => [Math.sin, Math.cos].map((f) => f((a * Math.PI) / 180)));
  const onStage = ([north, east, down]) => closeTo([east, -down, north]);
  const turned = (axis) => {
    rotateVector(axis, 0, quatFromHpb(newQuat(), devices.station1.tracks.HPB), axis);
    return axis;
  };
  expect(devices.station1.tracks.XYZ).toEqual([2, 3, 1]);
  expect(turned([0, 0, 1])).toEqual(onStage([cy * cp, sy * cp, -sp]));
  expect(turned([1, 0, 0])).toEqual(onStage([cy * sp * sr - sy * cr, sy * sp * sr + cy * cr, cp * sr]));
});

test('each record of a datagram is read or counted', () => {
  const { feed, host, devices } = setUp();
  const bad = [stationRecord().fill(9, 20, 21), stationRecord({ station: 9 }), stationRecord().fill(7, 1, 2)];
  const lens = lensRecord(8, [1, 2, -3], [4, 2500, 30, 50]);
  feed(...bad, Buffer.alloc(44), stationRecord({ station: 8 }), lens, stationRecord().subarray(0, 43));
  expect(host.counters).toEqual({ 'bad checksum': 1, 'bad station': 1, 'unknown type': 1, foreign: 1, short: 1 });
  expect(Object.keys(devices)).toEqual(['station8', 'lens8']);
  expect(devices.station8.samples).toMatchObject([{ deviceTime: undefined }]);
  expect(devices.lens8.tracks).toMatchObject({ ApertureEncoder: 1, FocusEncoder: 2, ZoomEncoder: -3, Aperture: 4 });
  expect(devices.lens8.tracks).toMatchObject({ Focus: 2.5, VerticalFieldOfView: 30, NodalOffset: 0.05 });
});

test.each([
  [true, 1, 'tracking lost'],
  [false, 5, 'tracking'],
])('quality 0 with HoldWhenLost %s', (HoldWhenLost, z, status) => {
  const { feed, devices } = setUp({ HoldWhenLost });
  feed(stationRecord({ position: [1, 0, 0] }), stationRecord({ position: [5, 0, 0], quality: 0, buttons: 2 }));
  expect(devices.station1).toMatchObject({ tracks: { XYZ: [0, 0, z], Button2: 1 }, health: { status } });
});

test('the user names the controls and says which are sprung', () => {
  const { feed, devices } = setUp({ Buttons: ', Record', Analogs: 'Focus,,Zoom', Centred: '3' });
  feed(stationRecord({ buttons: 2, analogs: [255, 0, 0] }));
  expect(devices.station1.tracks).toMatchObject({ Button1: 0, Record: 1, Focus: 1, Zoom: -1 });
  devices.station1.release();
  expect(devices.station1.tracks).toMatchObject({ Record: 0, Focus: 1, Zoom: 0 });
});

test.each([
  ['Buttons', 'A, a', 'Two tracks'],
  ['Analogs', 'xyz', 'Two tracks'],
  ['Buttons', 'a,b,c,d,e,f,g,h,i', 'at most 8'],
  ['Centred', '1, 9', 'from 1 to 8'],
])('%s "%s" is refused', (name, value, message) => expect(() => checkOption(name, value)).toThrow(message));

test('no datagram throws or gives a value that is not finite', () => {
  const { feed, devices } = setUp();
  const body = fc.array(fc.oneof(fc.nat(255), fc.constantFrom(0x7f, 0xff)), { minLength: 44, maxLength: 44 });
  const plausible = fc.tuple(body, fc.constantFrom(1, 2), fc.nat(9)).map(([bytes, type, station]) => {
    return sealed(Buffer.from(bytes).fill(type, 1, 2).fill(station, 4, 6));
  });
  fc.assert(
    fc.property(fc.array(fc.oneof(plausible, fc.uint8Array({ maxLength: 90 }))), (records) => {
      feed(...records);
      return Object.values(devices).every(({ values }) => values.every(Number.isFinite));
    }),
  );
  expect(Object.keys(devices)).toHaveLength(16);
});
