import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Receiver } from '../../../../main/devices/moveme/receiver.ts';
import { encodeRequest } from '../../../../main/devices/moveme/requests.ts';
import { FakeHost } from '../../../support/fakeHost.ts';
import { hasSharedData, sharedData } from '../../../support/files.ts';
import { BUTTONS, statePacket } from '../../../support/movemeConsole.ts';

function setUp() {
  const host = new FakeHost();
  const sent = [];
  const receiver = new Receiver(host, (request) => sent.push(request.toString('hex').match(/.{8}/g).join(' ')));
  const raw = (packet) => receiver.receive(packet, host.clock.now());
  let index = 0;
  const feed = (...gems) => raw(statePacket({ index: index++, gems }));
  return { host, sent, raw, feed, gem: host.devices.gem0 };
}
const near = (values) => values.map((value) => expect.closeTo(value, 4));
const range = (from, count) => Array.from({ length: count }, (_, n) => from + n);

describe('tracks', () => {
  const [sin, cos] = [Math.sin(Math.PI / 12), Math.cos(Math.PI / 12)];
  test.each([
    ['left', [0, sin, 0, cos], [-30, 0, 0]],
    ['up', [sin, 0, 0, cos], [0, -30, 0]],
    ['anticlockwise', [0, 0, sin, cos], [0, 0, 30]],
  ])('turning 30° %s', (_, quaternion, hpb) => {
    const { feed, gem } = setUp();
    feed({ position: [100, -200, 1500], quaternion, time: 5000.25 });
    expect(gem.samples).toMatchObject([
      { deviceTime: 5000.25, tracks: { XYZ: near([0.1, -0.2, -1.5]), HPB: near(hpb) } },
    ]);
  });

  test.each(Object.keys(BUTTONS))('%s is a button of its own', (name) => {
    const { feed, gem } = setUp();
    feed({ buttons: [name] });
    expect(Object.keys(BUTTONS).filter((other) => gem.tracks[other])).toEqual([name]);
  });

  test('a hidden sphere holds the pose and keeps its buttons', () => {
    const { feed, gem } = setUp();
    feed({ position: [500, 0, 1000], quaternion: [0, sin, 0, cos], velocity: [1000, 0, 0] });
    feed({ position: [NaN, 9, 9], visible: false, buttons: ['Move'], trigger: 90 });
    expect(gem.tracks).toMatchObject({ XYZ: [0.5, 0, -1], HPB: near([-30, 0, 0]), Velocity: [0, 0, 0] });
    expect(gem.tracks).toMatchObject({ Move: 1, TPressure: 90, Visible: 0, Tracking: 0 });
    expect(gem.health.status).toBe('sphere hidden');
  });

  test('a navigation controller is listed when first seen and released when it goes', () => {
    const { host, raw } = setUp();
    expect(Object.keys(host.devices)).toEqual(['gem0', 'gem1', 'gem2', 'gem3']);
    raw(statePacket({ navs: [null, { 2: 0x10, 3: 0x41, 6: 255, 7: 0, 18: 180 }] }));
    const nav = host.devices.nav1;
    expect(nav.declaration.name).toBe('PS3_Nav1');
    expect(nav.tracks).toMatchObject({ StickX: 1, StickY: 1, L2Pressure: 180, Up: 1, Down: 0, Cross: 1, L2: 1, L1: 0 });
    raw(statePacket({ index: 1 }));
    expect(nav.tracks).toMatchObject({ StickX: 0, Up: 0 });
  });

  test('names a failed calibration and a controller that switched off', () => {
    const { host, feed, gem } = setUp();
    feed({ status: 2, flags: 0x89 });
    expect(gem.health).toMatchObject({ status: 'not calibrated', advice: expect.stringContaining('moved') });
    expect(gem.details).toMatchObject({ Calibration: 'failed: the controller moved', Warnings: 'lighting changed' });
    feed();
    feed();
    expect([gem.health.status, gem.releases, host.devices.gem1.health.status]).toEqual([
      'switched off',
      1,
      'not connected',
    ]);
  });
});

describe('bad packets', () => {
  test('are dropped and counted once', () => {
    const { host, raw, gem } = setUp();
    raw(statePacket({ index: 1 }).subarray(0, 2148));
    raw(statePacket({ index: 2 }).subarray(0, 2147));
    raw(statePacket({ index: 3, gems: [{ quaternion: [0, 0, 0, Infinity] }] }));
    for (const header of [{ magic: 1 }, { version: 2 }, { code: 3 }]) raw(statePacket({ index: 900, ...header }));
    for (const index of [6, 6, 5, 1]) raw(statePacket({ index }));
    expect(host.counters).toEqual({
      received: 2,
      short: 1,
      'non-finite': 1,
      foreign: 2,
      camera: 1,
      lost: 2,
      duplicate: 2,
      'out-of-order': 1,
    });
    expect(gem.samples).toHaveLength(2);
  });

  const steady = (_, position) => 100 + position / 250;
  const byIndex = (index) => 100 + index / 250;
  test.each([
    ['the wrap', [2 ** 32 - 2, 2 ** 32 - 1, 0, 1], steady, []],
    ['a restart from far ahead', [50_000, 0, 1], steady, []],
    ['a restart from the upper half', [2 ** 31 + 99, 0, 1], steady, []],
    ['an early restart', [...range(0, 40), ...range(0, 9)], steady, [0, 1]],
    ['an early restart with no times', [...range(0, 40), ...range(0, 9)], () => 0, [0, 1]],
    ['an early restart of the clock too', [...range(0, 40), ...range(0, 20)], byIndex, range(0, 11)],
    ['a late burst', [1, 9, 2, 3, 4, 5, 10], () => 0, [2, 3, 4, 5]],
    ['a repeated burst', [...range(0, 9), 3, 4, 5, 6, 9], byIndex, [3, 4, 5, 6]],
    ['a very late packet', [1, 400, 2, 401], byIndex, [2]],
  ])('order survives %s', (_, indices, time, dropped) => {
    const { raw } = setUp();
    expect(indices.filter((index, n) => !raw(statePacket({ index, gems: [{ time: time(index, n) }] })))).toEqual(
      dropped,
    );
  });

  test('no bytes throw or leave a track non-finite', () => {
    const word = fc.oneof(fc.constantFrom(0, 1, 3, 0x7fc00000, 0x7f800000, 0xff7fffff), fc.nat(2 ** 32 - 1));
    const edits = fc.array(fc.tuple(fc.nat(537), word), { maxLength: 60, size: 'max' });
    const { host, raw } = setUp();
    let index = 0;
    fc.assert(
      fc.property(edits, fc.uint8Array({ maxLength: 2200, size: 'max' }), (changes, noise) => {
        const packet = statePacket({ index: index++, gems: [{}, {}, {}, { quaternion: [0, 0, 0, 0] }] });
        for (const [at, value] of changes) packet.writeUInt32BE(value, 4 * at);
        for (const bytes of [packet, packet.subarray(0, noise.length), Buffer.from(noise)]) raw(bytes);
        expect(Object.values(host.devices).every(({ values }) => values.every(Number.isFinite))).toBe(true);
      }),
    );
    expect(Math.min(host.counters.received, host.counters['non-finite'])).toBeGreaterThan(20);
  });
});

describe('controls', () => {
  test('calibration goes on to track a hue and keeps the other gems’ hues', () => {
    const { feed, sent, gem } = setUp();
    feed({ status: 2 }, { hue: 120 });
    gem.controls.calibrate();
    for (const status of [2, 3, 4]) feed({ status }, { hue: 120 });
    expect(sent).toEqual(['00000005 00000004 00000000']);
    for (const status of [5, 5, 0]) feed({ status }, { hue: 120 });
    expect(sent.slice(1)).toEqual(['00000022 00000010 04000000 00000078 04000000 04000000']);
  });

  test('a calibration that begins late still ends in tracking', () => {
    const { host, feed, sent, gem } = setUp();
    feed({});
    gem.controls.calibrate();
    host.clock.advance(1);
    for (const status of [0, 0, 0, 3]) feed({ status });
    expect(sent).toHaveLength(2);
    feed({ status: 5 });
    expect(sent.slice(2)).toEqual(['00000022 00000010 04000000 04000000 04000000 04000000']);
  });

  test('a colour is tracked, and one that cannot be is refused', () => {
    const { host, feed, sent, gem } = setUp();
    feed({}, {});
    expect(() => gem.controls.setColor(1, 1, 1)).toThrow(/cannot track/);
    gem.controls.setColor(0, 0, 1);
    host.devices.gem1.controls.setColor(1, 0.5, 0);
    expect(sent[0]).toBe('00000020 00000010 00000000 00000000 00000000 3f800000');
    expect(sent[3]).toBe('00000022 00000010 000000f0 0000001e 04000000 04000000');
  });

  test('an absent gem refuses everything but a stop', () => {
    const { controls } = setUp().gem;
    expect(() => controls.calibrate()).toThrow(/not connected/);
    expect(() => controls.rumble(200)).toThrow(/not connected/);
    expect(() => controls.rumble(0)).not.toThrow();
  });
});

describe.skipIf(!hasSharedData)('against Sony’s sample client', () => {
  const read = (name) => readFileSync(sharedData('moveme', name));

  test.each(['one-controller', 'four-controllers-nav', 'occluded-uncalibrated'])('decodes %s', (name) => {
    const { host, raw } = setUp();
    expect(raw(read(`synthetic-${name}.bin`))).toBe(true);
    const { controllers, nav } = JSON.parse(read(`synthetic-${name}.expected.json`));
    const metres = ([x, y, z]) => near([x / 1000, y / 1000, -z / 1000]);
    const degrees = ([x, y, z]) => near([-x, -y, z].map((radians) => (radians * 180) / Math.PI));
    controllers.forEach(({ status, state, pointer, position_pointer }, slot) => {
      const { tracks, samples } = host.devices[`gem${slot}`];
      expect(samples).toHaveLength(status.connected);
      if (!status.connected) return;
      expect(Object.entries(BUTTONS).reduce((sum, [key, mask]) => sum + tracks[key] * mask, 0)).toBe(
        state.digital_buttons,
      );
      expect(tracks).toMatchObject({ TPressure: state.analog_trigger, Tracking: state.tracking_flags === 3 ? 1 : 0 });
      if (!tracks.Tracking) return;
      expect(samples[0].deviceTime).toBe(state.timestamp / 1e6);
      expect(tracks).toMatchObject({
        XYZ: metres(state.pos),
        Velocity: metres(state.vel),
        Acceleration: metres(state.accel),
        HandleXYZ: metres(state.handle_pos),
        HandleVelocity: metres(state.handle_vel),
        HandleAcceleration: metres(state.handle_accel),
        AngularVelocity: degrees(state.angvel),
        AngularAcceleration: degrees(state.angaccel),
        LaserX: pointer.normalized_x,
        LaserY: pointer.normalized_y,
        PointerX: position_pointer.normalized_x,
        PointerY: position_pointer.normalized_y,
      });
    });
    expect(nav.map((_, pad) => host.devices[`nav${pad}`]?.tracks.L2Pressure)).toEqual(
      nav.map((pad) => (pad.port_status ? pad.words_0_to_23[18] : undefined)),
    );
  });

  test('encodes requests to the same bytes', () => {
    const ours = [
      [0, [35472]],
      [3, [16]],
      [0x25],
      [0x21, [1, 200]],
      [0x20, [2], [1, 0.5, 0.25]],
      [0x22, [300, 0x4000000, 0x4000000, 0x2000000]],
    ];
    expect(JSON.parse(read('client-requests.json')).map(({ hex }) => hex)).toEqual(
      expect.arrayContaining(ours.map((request) => encodeRequest(...request).toString('hex'))),
    );
  });
});
