import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { Euler, Matrix4, Vector3 } from 'three';
import { describe, expect, test } from 'vitest';
import { encodeSegments, fletcher } from '../../../main/devices/opentrackio/packet.ts';
import { decodePayload, encodePayload } from '../../../main/devices/opentrackio/payload.ts';
import { MAX_SAMPLE_BYTES, MAX_UNFINISHED } from '../../../main/devices/opentrackio/reassembly.ts';
import { OpenTrackIoReceiver } from '../../../main/devices/opentrackio/receiver.ts';
import { FakeHost } from '../../support/fakeHost.ts';
import { hasSharedData, sharedData } from '../../support/files.ts';
import { closeTo } from '../../support/studio.ts';

const link = (x, y, z, pan = 0, tilt = 0, roll = 0) => ({ translation: { x, y, z }, rotation: { pan, tilt, roll } });
const segments = (sample, sequence, size) => encodeSegments(encodePayload(sample, 1), 1, sequence, size);

function receiving() {
  const host = new FakeHost();
  const receiver = new OpenTrackIoReceiver(host);
  let sequence = 0;
  const receive = (datagrams, arrival = 0) => datagrams.map((bytes) => receiver.receive(bytes, arrival, '127.0.0.1'));
  return { host, receive, send: (sample) => receive(segments(sample, sequence++)) };
}

test('the checksum has a modulus of 256', () => expect(fletcher(Buffer.from('abcde'))).toBe(0xc3ef));

describe.skipIf(!hasSharedData)("the reference sender's packets", () => {
  const read = (name) => readFileSync(sharedData('opentrackio', name));
  const packets = (...names) => names.map((name) => read(`packets/${name}.bin`));
  const SEGMENTED = ['json-segmented-0', 'json-segmented-1', 'json-segmented-2'];

  test.each(['json-single-0', 'cbor-single-0'])('%s is read', (name) => {
    const { host, receive } = receiving();
    receive(packets(name));
    const expected = { XYZ: [1, 3, 2], HPB: [-180, -90, -45], FocalLength: 24.305, FocusDistance: 10, FStop: 4 };
    expect(host.devices.source1.tracks).toMatchObject({ ...expected, Timecode: 3723 * 24 + 4, ZoomEncoder: 0.3 });
  });

  test('segments are joined, and ours are framed the same', () => {
    const { host, receive } = receiving();
    const theirs = packets(...SEGMENTED);
    receive(theirs);
    expect(host.devices.source1.samples).toMatchObject([{ deviceTime: 1718806554.5, tracks: { SensorWidth: 36 } }]);
    expect(host.devices.source1.details).toMatchObject({ Slate: 'A101_A_4' });
    expect(encodeSegments(Buffer.concat(theirs.map((bytes) => bytes.subarray(16))), 1, 3, 1484)).toEqual(theirs);
  });
});

test("a chain is the product of its links, as three.js works it out in the protocol's axes", () => {
  const number = (most) => fc.integer({ min: -most * 10, max: most * 10 }).map((tenths) => tenths / 10);
  const links = fc.tuple(number(5), number(5), number(5), number(400), number(400), number(400));
  const turn = (angles, order) =>
    new Matrix4().makeRotationFromEuler(new Euler(...angles.map((angle) => (angle * Math.PI) / 180), order));
  fc.assert(
    fc.property(fc.array(links, { minLength: 1, maxLength: 4 }), (chain) => {
      const { host, send } = receiving();
      send({ transforms: chain.map((values) => link(...values)) });
      const product = new Matrix4();
      for (const [x, y, z, pan, tilt, roll] of chain)
        product.multiply(turn([tilt, roll, pan], 'ZXY').setPosition(x, y, z));
      const { XYZ, HPB } = host.devices.source1.tracks;
      const ours = turn([HPB[1], HPB[0], HPB[2]], 'YXZ').setPosition(...XYZ);
      const { x, y, z } = new Vector3(1, 2, 3).applyMatrix4(product);
      expect(new Vector3(1, 3, 2).applyMatrix4(ours).toArray()).toEqual(closeTo([x, z, y]));
    }),
  );
});

test('a sample with a piece missing is dropped whole; copies count once; streams may interleave', () => {
  const { host, receive } = receiving();
  const pieces = (x, sequence, sourceNumber = 1) =>
    segments({ sourceNumber, transforms: [link(x, 0, 0)] }, sequence, 50);
  const [a, b, c, d] = [pieces(1, 10), pieces(2, 13), pieces(3, 65535), pieces(4, 500, 2)];
  receive([a[0], b[1], b[2], c[0], d[0], c[1], c[1], d[1], c[2], d[2], c[2]]);
  expect(host.devices.source1.samples).toMatchObject([{ tracks: { XYZ: [3, 0, 0] } }]);
  expect(host.devices.source2.samples).toMatchObject([{ tracks: { XYZ: [4, 0, 0] } }]);
  receive(a.slice(1), 2);
  expect(host.counters).toEqual({ duplicate: 2, 'stray segments': 4, incomplete: 1 });
});

test('what waits to be joined is bounded', () => {
  const { host, receive } = receiving();
  receive(segments({ notes: 'x'.repeat(MAX_SAMPLE_BYTES) }, 0, 30_000));
  for (let index = 0; index < MAX_UNFINISHED + 5; index++) receive(segments({ index }, 100 + index, 4).slice(0, 1));
  expect(host.counters).toEqual({ 'too large': 1, incomplete: 5 });
  expect(host.devices).toEqual({});
});

test('static data is remembered, a wrong field costs only itself, and drop-frame is counted', () => {
  const { host, send } = receiving();
  send({ static: { lens: { nominalFocalLength: 50 } }, transforms: [link(1, 0, 0)] });
  const timecode = {
    hours: 0,
    minutes: 1,
    seconds: 0,
    frames: 2,
    frameRate: { num: 30000, denom: 1001 },
    dropFrame: true,
  };
  send({ transforms: [link('far', 0, 0)], lens: { fStop: -1, focusDistance: 2 }, timing: { timecode } });
  const expected = { XYZ: [1, 0, 0], FocalLength: 50, FocusDistance: 2, Timecode: 1800, TimecodeDrop: 1 };
  expect(host.devices.source1.tracks).toMatchObject(expected);
  expect(host.counters).toEqual({ 'bad transforms': 1 });
});

test('late, lost, damaged and misnumbered samples are counted', () => {
  const { host, send, receive } = receiving();
  for (const sequenceNumber of [100, 103, 102, 0]) send({ timing: { sequenceNumber } });
  for (const sourceNumber of [0, 201]) send({ sourceNumber });
  receive([segments({}, 50)[0].fill(32, 17), segments({}, 51)[0].subarray(0, 17)]);
  expect(host.devices.source1).toMatchObject({ lost: 2, samples: { length: 3 } });
  expect(host.counters).toEqual({ late: 1, 'bad source number': 2, 'bad checksum': 1, short: 1 });
});

test('CBOR may be open-ended, but not cut short or longer than it is', () => {
  const decode = (hex) => decodePayload(Buffer.from(hex, 'hex'), 2);
  expect(decode('bf61619f0102ffff')).toEqual({ a: [1, 2] });
  for (const hex of ['9a05000000', '9f81ff', '9f01', '81'.repeat(99) + '00']) expect(decode(hex)).toBeUndefined();
});

test('no payload throws or gives a number that is not finite', () => {
  const { host, receive, send } = receiving();
  const any = fc.oneof(fc.double(), fc.integer(), fc.constant(0));
  const scaled = fc.tuple(any, any, any).map(([a, b, c]) => ({ ...link(a, 0, 1, b), scale: { x: c, y: c } }));
  fc.assert(
    fc.property(fc.uint8Array(), fc.array(scaled), fc.jsonValue(), (bytes, transforms, junk) => {
      for (const encoding of [1, 2]) receive([Buffer.from(bytes), ...encodeSegments(Buffer.from(bytes), encoding, 0)]);
      send({ transforms, lens: junk, timing: { timecode: junk }, static: junk });
      expect([...host.devices.source1.values].every(Number.isFinite)).toBe(true);
    }),
  );
});
