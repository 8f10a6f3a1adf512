import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { namedTrackValues, trackLayout } from '../../../../core/devices/tracks.ts';
import { spaceMouseDriver } from '../../../../main/devices/hid/spaceMouse/driver.ts';
import { hasSharedData, sharedData } from '../../../support/files.ts';
import { closeTo } from '../../../support/studio.ts';

const identity = (vendorId, productId, usages = [0x10008]) => ({ vendorId, productId, name: '', usages });

function plugIn(vendorId, productId) {
  const codec = spaceMouseDriver.create(identity(vendorId, productId));
  const values = new Float64Array(trackLayout(codec.tracks).length);
  const send = (bytes) => {
    codec.decode(typeof bytes === 'string' ? Buffer.from(bytes.replaceAll(' ', ''), 'hex') : bytes, values, 0);
    return namedTrackValues(codec.tracks, values);
  };
  const buttons = codec.tracks.filter(({ type }) => type === 'button').map(({ name }) => name);
  const held = (bytes) => {
    const tracks = send(bytes);
    return buttons.filter((name) => tracks[name] === 1);
  };
  return { codec, values, send, buttons, held };
}

const report = (id, ...words) => Buffer.concat([Buffer.of(id), Buffer.from(Int16Array.from(words).buffer)]);
const bit = (n) => Buffer.concat([Buffer.of(3), Buffer.from(Uint32Array.of(2 ** n).buffer)]);

test('the cap moves and turns the way that it is pushed', () => {
  const { send } = plugIn(0x046d, 0xc626);
  // Right, toward the user, down: +X, -Z, -Y.
  expect(send(report(1, 35, 70, 175)).Translation).toEqual([0.1, -0.5, -0.2]);
  // Near edge down looks up, tilting left lifts the right side, a clockwise twist turns right.
  expect(send(report(2, 35, 70, 175))).toMatchObject({ Translation: [0.1, -0.5, -0.2], Rotation: [0.5, -0.1, 0.2] });
  expect(plugIn(0x256f, 0xc62e).send(report(1, 35, 70, 175, 35, 70, 175))).toMatchObject({
    Translation: [0.1, -0.5, -0.2],
    Rotation: [0.5, -0.1, 0.2],
  });
});

test('deflection is absolute, clamped, and exactly zero at rest', () => {
  const { send } = plugIn(0x046d, 0xc626);
  for (let repeat = 0; repeat < 3; repeat++)
    expect(send(report(1, 420, -32768, 32767)).Translation).toEqual([1, -1, 1]);
  expect(send(report(1, 0, 0, 0)).Translation).toEqual([0, 0, 0]);
});

test('padding on a split model does not wipe the rotation', () => {
  const { send } = plugIn(0x046d, 0xc629);
  send(report(2, 0, 0, 350, 0, 0, 0));
  expect(send(report(1, 350, 0, 0, 0, 0, 0))).toMatchObject({ Translation: [1, 0, 0], Rotation: [1, 0, 0] });
});

test('buttons have their labels', () => {
  const explorer = plugIn(0x046d, 0xc627);
  const labels = Array.from({ length: 16 }, (_, n) => explorer.held(bit(n)).join());
  expect(labels.join(' ')).toBe('1 2 Top Left Right Front Esc Alt Shift Ctrl Fit Panel Plus Minus 2D ');
  const pro = plugIn(0x046d, 0xc62b);
  expect([pro.buttons.length, pro.held(bit(12)), pro.held(bit(26)), pro.held(bit(3))]).toEqual([
    15,
    ['1'],
    ['RotationLock'],
    [],
  ]);
  expect(plugIn(0x046d, 0xc625).buttons).toHaveLength(21);
  expect(plugIn(0x046d, 0xc626).held('03 ff ff')).toEqual(['Menu', 'Fit']);
});

test('the Enterprise merges its two reports into 31 keys', () => {
  const { buttons, held } = plugIn(0x256f, 0xc633);
  expect(buttons).toHaveLength(31);
  expect(held(report(0x1c, 176, 103, 2, 0, 0, 0))).toEqual(['Fit', 'Space', 'V1']);
  expect(held(bit(1))).toEqual(['Fit', 'Space', 'V1']);
  expect(held(report(0x1c, 78, 0, 0, 0, 0, 0))).toEqual(['Fit', '12']);
  expect(held('03 00 00 00 00')).toEqual(['12']);
});

test('battery and LED', () => {
  const { codec, send } = plugIn(0x256f, 0xc62e);
  const written = [];
  expect([send('17 64 01').Battery, codec.details()]).toEqual([100, { Battery: '100 %' }]);
  codec.controls((bytes) => written.push([...bytes])).setLed(true);
  expect(written).toEqual([[4, 1]]);
});

test("only a 3D mouse's multi-axis interface matches", () => {
  const matches = (...args) => spaceMouseDriver.matches(identity(...args));
  expect([matches(0x256f, 0xc652), matches(0x256f, 0xc6ff), matches(0x046d, 0xc627, [])]).toEqual([true, true, true]);
  const others = [
    matches(0x256f, 0xc652, [0x10002]),
    matches(0x256f, 0xc650),
    matches(0x046d, 0xc640),
    matches(0x256f, 0xc671),
  ];
  expect(others).toEqual([false, false, false, false]);
});

test('no report gives a value out of range', () => {
  const { send, values } = plugIn(0x256f, 0xc633);
  fc.assert(
    fc.property(fc.constantFrom(0, 1, 2, 3, 0x17, 0x1c), fc.uint8Array({ maxLength: 16 }), (id, rest) => {
      send(Uint8Array.of(id, ...rest));
      expect(values.every((value) => Math.abs(value) <= 1)).toBe(true);
    }),
  );
});

describe.skipIf(!hasSharedData)('published reports', () => {
  test.each([
    ['spacenavigator', 0x046d, 0xc626],
    ['spacemouse-wireless', 0x256f, 0xc62e],
    ['spacemouse-enterprise-partial', 0x256f, 0xc633],
  ])('%s agrees with an outside parser', (name, vendorId, productId) => {
    const { reports } = JSON.parse(readFileSync(sharedData('hid', `3dconnexion-${name}.json`), 'utf8'));
    for (const { hex, expected } of reports) {
      const raw = Object.fromEntries(expected.fields.map(({ usage, value }) => [usage, value]));
      const [x, y, z, rx, ry, rz] = [0, 1, 2, 3, 4, 5].map((n) =>
        Math.max(-1, Math.min(1, (raw[`0001:003${n}`] ?? 0) / 350)),
      );
      expect(plugIn(vendorId, productId).send(hex)).toMatchObject({
        Translation: closeTo([x, -z, -y]),
        Rotation: closeTo([rz, -rx, ry]),
        Menu: expected.reportId === 3 ? raw['0009:0001'] : expect.any(Number),
      });
    }
  });
});
