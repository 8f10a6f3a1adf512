import { readFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { namedTrackValues, trackLayout } from '../../../../../core/devices/tracks.ts';
import { ManualClock } from '../../../../../core/time/clock.ts';
import { createCodec } from '../../../../../main/devices/hid/drivers.ts';
import { hasSharedData, sharedData } from '../../../../support/files.ts';

const [DS4, DONGLE, DUALSENSE, EDGE, ZCM1, ZCM2] = [0x05c4, 0x0ba0, 0x0ce6, 0x0df2, 0x03d5, 0x0c5e];

function open(productId) {
  const codec = createCodec({ vendorId: 0x054c, productId, name: '', usages: [] });
  const values = new Float64Array(trackLayout(codec.tracks).length);
  const clock = new ManualClock();
  const written = [];
  const controls = codec.controls((report) => written.push(Buffer.from(report)), clock);
  const read = (report, arrival = 0) => codec.decode(report, values, arrival) && namedTrackValues(codec.tracks, values);
  const pressed = (report) => {
    const tracks = read(report);
    return codec.tracks.filter(({ name, type }) => type === 'button' && tracks[name]).map(({ name }) => name);
  };
  return { codec, values, clock, written, controls, read, pressed };
}

const words = (...numbers) => numbers.flatMap((n) => [n & 0xff, (n >> 8) & 0xff]);
const near = (numbers, digits = 2) => numbers.map((n) => expect.closeTo(n, digits));

function bytes(length, parts) {
  const report = Buffer.alloc(length);
  for (const [at, part] of Object.entries(parts)) report.set([part].flat(), Number(at));
  return report;
}

function signed(prefix, report, length = report.length) {
  report.writeUInt32LE(crc32(Buffer.concat([Buffer.of(prefix), report.subarray(0, length - 4)])), length - 4);
  return report;
}

const STICKS = [255, 0, 0, 255];
const MOTION = words(160, 320, 480, 4096, 8192, 2048);
const TOUCH = [1, 0x7f, 0x07, 0, 0x80];
const BUTTONS = [0x21, 0x11, 1];
const ds4Bluetooth = (length) =>
  signed(
    0xa1,
    bytes(length, { 0: [0x11, 0xc0], 3: [...STICKS, ...BUTTONS, 255, 51], 15: MOTION, 32: 7, 37: TOUCH }),
    78,
  );
const ds4Usb = (parts = {}) =>
  bytes(64, { 0: [1, ...STICKS, ...BUTTONS, 255, 51], 13: MOTION, 30: 7, 35: TOUCH, ...parts });
const dualSenseUsb = (parts = {}) =>
  bytes(64, { 0: [1, ...STICKS, 255, 51, 0, ...BUTTONS], 16: MOTION, 33: TOUCH, 53: 7, ...parts });
const dualSenseBluetooth = () => signed(0xa1, bytes(78, { 0: 0x31, 2: [...dualSenseUsb().subarray(1)] }));
const BASICS = { LeftX: 1, LeftY: 1, RightX: -1, RightY: -1, LeftTrigger: 1, RightTrigger: 0.2 };

describe('pads', () => {
  test.each([
    ['DualShock 4 on USB', DS4, ds4Usb()],
    ['DualShock 4 on Bluetooth', DS4, ds4Bluetooth(78)],
    ['DualShock 4 with padding', DS4, ds4Bluetooth(547)],
    ['DualSense on USB', DUALSENSE, dualSenseUsb()],
    ['DualSense on Bluetooth', DUALSENSE, dualSenseBluetooth()],
  ])('%s', (_, product, report) => {
    const { read, pressed } = open(product);
    expect(read(report)).toMatchObject({ ...BASICS, Gyro: [-10, -20, 30], Accel: [0.5, 1, -0.25] });
    expect(read(report)).toMatchObject({ Touch1X: 1, Touch1Y: 1, Battery: 75 });
    expect(pressed(report)).toEqual(['Cross', 'L1', 'Select', 'Home', 'Up', 'Right', 'Touch1']);
  });

  test.each([10, 78, 547])('a short report of %i bytes releases what only full ones carry', (length) => {
    const { read } = open(DUALSENSE);
    read(dualSenseBluetooth());
    const tracks = read(bytes(length, { 0: [1, ...STICKS, 8, 0, 0xfc, 255, 51] }));
    expect(tracks).toMatchObject({ ...BASICS, Touch1: 0, Mute: 0, Up: 0, Gyro: [0, 0, 0] });
  });

  test('drops a report with a bad checksum', () => {
    expect(open(DS4).read(ds4Bluetooth(78).fill(9, 20, 21))).toBe(false);
  });

  test('the Edge has paddles', () => {
    expect(open(EDGE).pressed(dualSenseUsb({ 8: [8, 0, 0x94], 33: [0x80] }))).toEqual([
      'Mute',
      'LeftFn',
      'RightPaddle',
      'Touch2',
    ]);
  });

  test('the adaptor losing its pad leaves nothing stuck', () => {
    const { read } = open(DONGLE);
    read(ds4Usb());
    expect(read(ds4Usb({ 31: 4 }))).toMatchObject({ LeftX: 0, Cross: 0, Gyro: [0, 0, 0] });
    expect(read(ds4Usb({ 31: 4 }))).toBe(false);
  });

  test('a backlog with a gap turns by the sensor time, and can be recentred', () => {
    const { codec, read, controls } = open(DS4);
    const turning = (n) => ds4Usb({ 7: (n % 64) << 2, 10: words(750 * n), 13: words(0, -90 * 16, 0, 0, 8192, 0) });
    for (let n = 0; n < 250; n++) if (n < 63 || n > 65) read(turning(n), 7);
    expect(read(turning(250), 7).HPB).toEqual(near([90, 0, 0]));
    expect(codec.lost).toBe(3);
    controls.recentre();
    expect(read(turning(251), 7).HPB).toEqual(near([0.36, 0, 0]));
  });

  test('uses a sound calibration and refuses the others', () => {
    const rest = words(500, 500, 8000, -8000, 8000, -8000, 8000, -8000);
    const alternating = [...words(60, 0, 0, 1e4, -1e4, 1e4, -1e4, 1e4, -1e4), ...rest];
    const grouped = [...words(60, 0, 0, 1e4, 1e4, 1e4, -1e4, -1e4, -1e4), ...rest];
    const gyro = (product, feature, report) => {
      const { codec, read } = open(product);
      codec.takeFeature(feature);
      return read(report).Gyro;
    };
    expect(gyro(DS4, bytes(37, { 0: 2, 1: alternating }), ds4Usb())).toEqual([-5, -16, 24]);
    expect(gyro(DONGLE, bytes(37, { 0: 2, 1: grouped }), ds4Usb())).toEqual([-5, -16, 24]);
    expect(gyro(DS4, signed(0xa3, bytes(41, { 0: 5, 1: grouped })), ds4Bluetooth(78))).toEqual([-5, -16, 24]);
    expect(gyro(DS4, bytes(41, { 0: 5, 1: grouped }), ds4Bluetooth(78))).toEqual([-10, -20, 30]);
    expect(gyro(DS4, bytes(37, { 0: 2 }), ds4Usb())).toEqual([-10, -20, 30]);
  });

  test.each([
    [DS4, ds4Usb(), bytes(32, { 0: [5, 3], 4: [9, 9, 255, 0, 51] })],
    [DS4, ds4Bluetooth(78), signed(0xa2, bytes(78, { 0: [0x11, 0xc4, 0, 3], 6: [9, 9, 255, 0, 51] }))],
    [DUALSENSE, dualSenseUsb(), bytes(48, { 0: [2, 3, 4, 9, 9], 45: [255, 0, 51] })],
    [DUALSENSE, dualSenseBluetooth(), signed(0xa2, bytes(78, { 0: [0x31, 0x20, 0x10, 3, 4, 9, 9], 47: [255, 0, 51] }))],
  ])('rumble and light bar %#', (product, input, output) => {
    const { read, controls, clock, written } = open(product);
    read(input);
    controls.rumble(9);
    controls.setColor(1, 0, 0.2);
    clock.advance(1);
    expect(written.at(-1)).toEqual(output);
  });
});

describe.skipIf(!hasSharedData)('published reports', () => {
  const load = (name) => JSON.parse(readFileSync(sharedData('hid', `sony-${name}.json`), 'utf8'));
  const BY_USAGE = 'Square Cross Circle Triangle L1 R1 L2 R2 Select Start L3 R3 Home Touchpad'.split(' ');

  test.each(['dualsense-usb', 'dualsense-bluetooth', 'dualshock4-usb', 'dualshock4-bluetooth'])('%s', (name) => {
    const { productId, reports, featureReports = [] } = load(name);
    for (const { hex, expected } of reports) {
      const tracks = open(productId).read(Buffer.from(hex, 'hex'));
      const field = (usage) => expected.fields.find((each) => each.usage === usage).value;
      expect(tracks.LeftX).toBeCloseTo(field('0001:0030') / 127.5 - 1, 2);
      expect(tracks.RightY).toBeCloseTo(1 - field('0001:0035') / 127.5, 2);
      expect(tracks.RightTrigger).toBe(field('0001:0034') / 255);
      BY_USAGE.forEach((button, n) => expect(tracks[button]).toBe(field(`0009:000${(n + 1).toString(16)}`)));
    }
    for (const { hex, expected } of featureReports) {
      const { codec, read } = open(productId);
      codec.takeFeature(Buffer.from(hex, 'hex'));
      const tracks = read(
        productId === DUALSENSE ? dualSenseUsb() : name.endsWith('usb') ? ds4Usb() : ds4Bluetooth(78),
      );
      expect(tracks.Gyro[2]).toBeCloseTo(((480 - expected.gyroBias[2]) * 1080) / expected.gyroSpan[2], 6);
      expect(tracks.Accel[1]).toBeCloseTo(((8192 - expected.accelBias[1]) * 2) / expected.accelSpan[1], 3);
    }
  });
});

describe('PS Move', () => {
  const encode = (product, ...numbers) => words(...numbers.map((n) => (product === ZCM1 ? n + 0x8000 : n)));
  const input = (product, parts = {}, gyro = [0, 0, 0]) =>
    bytes(product === ZCM1 ? 49 : 44, {
      0: 1,
      13: encode(product, 0, 0, 4000, 0, 0, 4000, ...gyro, ...gyro),
      ...parts,
    });

  /** 20 counts per °/s and 4000 per g. */
  function calibrated(product) {
    const fields =
      product === ZCM1
        ? [
            [-4000, 0x0a, 0x24, 0x14],
            [4000, 0x16, 0x1e, 0x08],
            [0, 0x2a, 0x2c, 0x2e],
            [9600, 0x46, 0x50, 0x5a],
          ]
        : [
            [-4000, 0x08, 0x16, 0x24],
            [4000, 0x02, 0x10, 0x1e],
            [10800, 0x30, 0x38, 0x40],
            [-10800, 0x42, 0x4a, 0x52],
          ];
    const data = Buffer.alloc(143);
    for (const [value, ...places] of fields) for (const at of places) data.set(encode(product, value), at);
    const move = open(product);
    const blocks = (product === ZCM1 ? [0, 1, 0x82] : [0, 0x81]).map((name, n) => [
      0x10,
      name,
      ...data.subarray(2 + 47 * n, 49 + 47 * n),
    ]);
    for (const block of blocks.reverse()) move.codec.takeFeature(Buffer.from(block));
    return move;
  }

  test.each([
    [ZCM1, 200],
    [ZCM2, 100],
  ])('buttons, trigger and calibrated sensors of %i', (product, TPressure) => {
    const { read, pressed } = calibrated(product);
    const report = input(product, { 1: [0x08, 0x40, 1, 0xc0, 100, 200], 12: 4 }, [200, 400, 600]);
    expect(pressed(report)).toEqual(['Move', 'T', 'Cross', 'Start', 'Home']);
    expect(read(report)).toMatchObject({ TPressure, Battery: 80, Accel: [0, 1, 0], Gyro: [-10, -30, -20] });
  });

  test.each([ZCM1, ZCM2])('a stall and a lost report do not distort a turn of %i', (product) => {
    const { codec, read } = calibrated(product);
    const send = (n) => read(input(product, { 4: n % 16 }, [0, 0, -400]), n > 400 && n < 480 ? 4.8 : n / 100);
    for (let n = 0; n < 470; n++) if (n !== 200) send(n);
    expect(send(470).HPB).toEqual(near([94, 0, 0], 1));
    expect(codec.lost).toBe(1);
  });

  test('paces and refreshes the sphere, and stops the motor on closing', () => {
    const { controls, clock, written } = open(ZCM1);
    controls.setColor(1, 0, 0);
    controls.setColor(0, 1, 0);
    controls.rumble(0x80);
    clock.advance(0.11);
    expect(written).toHaveLength(1);
    clock.advance(4.1);
    controls.close();
    const expected = ['0600ff000000000000', '060000ff0000800000', '060000ff0000800000', '060000ff0000000000'];
    expect(written.map((report) => report.toString('hex'))).toEqual(expected);
    expect(clock.pendingTimers).toBe(0);
  });
});

test.each([DS4, DONGLE, DUALSENSE, EDGE, ZCM1, ZCM2])('no bytes throw or give NaN for %i', (product) => {
  const length = fc.oneof(fc.nat(90), fc.constantFrom(10, 37, 41, 49, 64, 78));
  const body = length.chain((size) => fc.uint8Array({ minLength: size, maxLength: size }));
  const packet = fc.tuple(body, fc.constantFrom(1, 1, 2, 5, 0x10, 0x11, 0x19, 0x31), fc.nat(5));
  const property = fc.property(fc.array(packet), (packets) => {
    const { codec, values, read } = open(product);
    for (const [random, id, arrival] of packets) {
      const report = Buffer.from(random);
      report[0] = id;
      if (report.length === 78) signed(0xa1, report);
      codec.takeFeature(report);
      read(report, arrival);
      expect(values.every(Number.isFinite)).toBe(true);
      expect(JSON.stringify(codec.details())).not.toMatch(/NaN|undefined/);
    }
  });
  fc.assert(property);
});
