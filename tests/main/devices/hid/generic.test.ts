import fc from 'fast-check';
import { expect, it } from 'vitest';
import { namedTrackValues } from '../../../../core/devices/tracks.ts';
import { genericDriver } from '../../../../main/devices/hid/generic.ts';
import { bytesOf, hidSamples } from '../../../support/hidSamples.ts';

function open(hex) {
  const descriptor = hex === undefined ? undefined : bytesOf(hex);
  const codec = genericDriver.create({ vendorId: 0x1209, productId: 1, name: '', usages: [], descriptor });
  const values = new Float64Array(codec.tracks.length);
  const feed = (report) => {
    codec.decode(bytesOf(report), values, 0);
    return namedTrackValues(codec.tracks, values);
  };
  return { codec, values, feed };
}

it('centres sticks exactly, and rests only what is sprung', () => {
  const { codec, feed } = open('0501 0930 0931 0936 0bc5000200 1500 25ff 7508 9504 8102');
  expect(feed('7f 80 00 00')).toEqual({ X: 0, Y: 0, Slider: 0, Brake: 0 });
  expect(feed('00 ff ff 33')).toEqual({ X: -1, Y: 1, Slider: 1, Brake: 0.2 });
  expect(codec.tracks.map(({ rest }) => rest)).toEqual([0, 0, undefined, 0]);
});

it('clamps beyond the range, unless that means no reading', () => {
  const { feed } = open('0501 159c 2564 7508 9501 0930 8102 0931 8142');
  expect(feed('ce 32')).toEqual({ X: -0.5, Y: 0.5 });
  expect(feed('80 80')).toEqual({ X: -1, Y: 0 });
});

it.each([
  ['1500 2507', '00', [1, 0, 0, 0, 0, 1]],
  ['1500 2507', '07', [1, 0, 0, 1, -1, 1]],
  ['1500 2507', '08', [0, 0, 0, 0, 0, 0]],
  ['1501 2508', '00', [0, 0, 0, 0, 0, 0]],
  ['1501 2508', '04', [0, 1, 1, 0, 1, -1]],
  ['1500 2503', '03', [0, 0, 0, 1, -1, 0]],
])('reads a hat of %s at %s', (range, report, expected) => {
  const tracks = open(`0501 0939 ${range} 7504 9501 8142`).feed(report);
  expect(['Up', 'Right', 'Down', 'Left', 'X', 'Y'].map((way) => tracks[`Hat ${way}`])).toEqual(expected);
});

it("adds up a dial, but not a 3D mouse's deflection", () => {
  const { feed } = open('0501 0908 a101 0930 0937 159c 2564 7508 9502 8106 c0');
  feed('32 05');
  expect(feed('32 fe')).toEqual({ X: 0.5, Dial: 3 });
});

it('presses and releases buttons that an array reports', () => {
  const { feed } = open('0509 1901 2903 1501 2503 7508 9502 8100');
  expect(feed('03 01')).toEqual({ 'Button 1': 1, 'Button 2': 0, 'Button 3': 1 });
  expect(feed('00 02')).toEqual({ 'Button 1': 0, 'Button 2': 1, 'Button 3': 0 });
});

it('lists a few vendor bytes, after the controls', () => {
  const { codec } = open('0600ff 0901 25ff 7508 9532 8102 0501 0930 9502 8102');
  expect(codec.tracks.slice(0, 3).map(({ name }) => name)).toEqual(['X', 'X (2)', 'Vendor ff00:0001']);
  expect(codec.details()).toEqual({ 'Not listed': '42 further values' });
});

it('offers raw bytes without a descriptor, and says why', () => {
  const { codec, feed } = open(undefined);
  expect(codec.name).toBe('HID 1209:0001');
  expect(feed('01c8')).toMatchObject({ 'Byte 0': 1, 'Byte 1': 200 });
  expect(codec.details().Tracks).toContain('did not give');
});

it('gives unique names and finite values for any bytes', () => {
  const hex = (maxLength) =>
    fc.uint8Array({ maxLength, size: 'max' }).map((bytes) => Buffer.from(bytes).toString('hex'));
  const items = `0501 0509 0507 0930 0939 0937 1900 2bffffffff 1500 1581 1700000080 2501 2500 27ffffffff 7501 7508 7520
    75ff 9501 9510 97ffffffff 8102 8106 8142 8100 8101 a4 b4 a901 a101 c0`.split(/\s+/);
  const plausible = fc.array(fc.constantFrom(...items), { maxLength: 80, size: 'max' }).map((list) => list.join(''));
  const damaged = fc
    .tuple(fc.constantFrom('', ...hidSamples.map(({ descriptorHex }) => descriptorHex)), fc.nat(200), hex(3))
    .map(([real, at, patch]) => real.slice(0, at * 2) + patch + real.slice(at * 2 + 2));
  fc.assert(
    fc.property(fc.oneof(hex(200), plausible, damaged), fc.array(hex(80)), (descriptor, reports) => {
      const { codec, values, feed } = open(descriptor);
      reports.forEach(feed);
      expect(values.every(Number.isFinite)).toBe(true);
      expect(new Set(codec.tracks.map(({ name }) => name.toLowerCase())).size).toBe(codec.tracks.length);
    }),
    { numRuns: 1000 },
  );
});
