import { basename } from 'node:path';
import { describe, expect, test } from 'vitest';
import { buttonTrack } from '../../../core/devices/tracks.ts';
import { KEYBOARD_TRACKS, STANDARD_TRACKS } from '../../../core/devices/windowInput.ts';
import { builtInNodeTypes } from '../../../core/graph/nodes/index.ts';
import { builtInPresets } from '../../../core/presets/builtIn.ts';
import { parsePreset } from '../../../core/presets/preset.ts';
import { closeTo, POSE_TRACKS, startStudio } from '../../support/studio.ts';

const MOUSE = KEYBOARD_TRACKS.slice(0, 2);
const GEM = [
  ...POSE_TRACKS,
  { name: 'TPressure', type: 'scalar', min: 0, max: 255 },
  ...['Move', 'Triangle', 'Square'].map(buttonTrack),
];

async function start(preset, tracks, rate, setup = 'AddCamera It') {
  const studio = await startStudio();
  const device = await studio.addDevice('Hand', tracks);
  await studio.type(`${setup}\nApplyPreset "${preset}" It`);
  /** Holds the values for a time and gives the item. */
  const hold = (seconds, values) => {
    device.perform(seconds, rate, () => values);
    return studio.run('GetItem', 'It');
  };
  return { studio, device, hold };
}

describe.each([30, 1000])('at %i samples a second', (rate) => {
  test('3D Mouse Camera flies a quarter circle in its own frame', async () => {
    const { hold } = await start('3D Mouse Camera', MOUSE, rate);
    const radius = 2 / (Math.PI / 3);
    const { position, rotation } = await hold(1.5, { Translation: [0, 0, 1], Rotation: [1, 0, 0] });
    expect([...position, ...rotation]).toEqual(closeTo([radius, 0, radius, 90, 0, 0]));
  });

  test('Handheld Camera gives the pose of the gem', async () => {
    const { studio, device } = await start('Handheld Camera', GEM, rate);
    device.perform(1, rate, (t) => ({ XYZ: [t, 1 - 3 * t, 2], HPB: [170 * t, -40 * t, 25] }));
    const { position, rotation } = await studio.run('GetItem', 'It');
    expect([...position, ...rotation]).toEqual([1, -2, 2, 170, -40, 25]);
  });

  test.each([
    ['Trigger Zoom', 'AddCamera It', 'ZoomFactor', 3.2, 100],
    ['Spot Cone', 'AddLight spot It', 'ConeAngle', 30, 90],
  ])('%s doubles and halves in a second, up to its bound', async (preset, setup, channel, from, most) => {
    const { hold } = await start(preset, GEM, rate, setup);
    const after = async (...args) => (await hold(...args)).channels[channel];
    expect(await after(1, { TPressure: 255 })).toBeCloseTo(2 * from, 8);
    expect(await after(1, { Move: 1 })).toBeCloseTo(from, 8);
    expect(await after(1, { TPressure: 127.5 })).toBeCloseTo(from / Math.SQRT2, 8);
    expect(await after(6, { TPressure: 255, Move: 0 })).toBe(most);
  });

  test('Light Dimmer goes up and down by a half each second, and stops at dark', async () => {
    const { hold } = await start('Light Dimmer', GEM, rate, 'AddLight point It');
    expect((await hold(1, { Triangle: 1 })).channels.Intensity).toBeCloseTo(1.5, 8);
    expect((await hold(2, { Triangle: 0, Square: 1 })).channels.Intensity).toBeCloseTo(0.5, 8);
    expect((await hold(2, {})).channels.Intensity).toBe(0);
  });

  test('Gamepad Camera turns, moves and rises, and ignores a stick near rest', async () => {
    const { hold } = await start('Gamepad Camera', STANDARD_TRACKS, rate);
    await hold(1.5, { RightX: 1, LeftX: 0.05 });
    await hold(1, { RightX: 0, LeftY: 1, RightTrigger: 0.5 });
    const { position, rotation } = await hold(0.5, { LeftY: 0, RightTrigger: 0, RightY: 1 });
    expect([...position, ...rotation]).toEqual(closeTo([2, 1, 0, 90, -30, 0]));
  });

  test('Keyboard Fly Camera follows the mouse, hurries with Shift and never looks past straight down', async () => {
    const { device, hold } = await start('Keyboard Fly Camera', KEYBOARD_TRACKS, rate);
    device.perform(1, rate, (t) => ({ Look: [30 * t, 0, 0] }));
    await hold(1, { Rotation: [1, 0, 0] });
    await hold(1, { Rotation: [0, 0, 0], Translation: [0, 0, 1] });
    await hold(1, { Fast: 1 });
    const { position, rotation } = await hold(0.1, { Translation: [0, 0, 0], Look: [30, 200, 0] });
    expect([...position, ...rotation]).toEqual(closeTo([8, 0, 0, 90, 90, 0]));
  });
});

test('a 3D mouse at rest for an hour drifts by nothing', { timeout: 60_000 }, async () => {
  const { studio, device, hold } = await start('3D Mouse Camera', MOUSE, 30);
  await hold(1, { Translation: [0.3, 0.1, 1], Rotation: [0.7, -0.2, 0.4] });
  const before = await hold(0, { Translation: [0, 0, 0], Rotation: [0, 0, 0] });
  device.perform(3600, 1, () => ({}));
  expect(await studio.run('GetItem', 'It')).toEqual(before);
});

test.each(builtInPresets)('$name is a valid file and opens as an example', async ({ name, preset }) => {
  expect(parsePreset(JSON.stringify(preset), name, builtInNodeTypes())).toEqual(preset);
  const studio = await startStudio();
  expect(basename(await studio.run('OpenExample', name))).toBe(`${name}.backlot`);
  const { rig } = Object.values(studio.engine.workspace.session.project.items).find((item) => item.name === 'Figure');
  const fitting = preset.traits.filter(
    ({ channel }) => !channel.startsWith('Morph.') || rig.morphs.includes(channel.slice(6)),
  );
  expect(await studio.run('ListTraits')).toMatchObject(fitting.map(({ channel }) => ({ channel })));
});

test('an example takes a free name and an enabled device that fits', async () => {
  const studio = await startStudio();
  const puck = await studio.addDevice('Puck', MOUSE);
  await studio.run('OpenExample', '3d mouse camera');
  expect(basename(await studio.run('OpenExample', '3D Mouse Camera'))).toBe('3D Mouse Camera (2).backlot');
  await studio.type('Record on\nPlayForward');
  puck.perform(2.2, 30, () => ({ Translation: [1, 0, 0] }));
  expect(await studio.run('GetStudio')).toMatchObject({ lastFrame: 60, oneShot: true, record: false });
  expect(await studio.run('ListTakes', 'ItemMotion:Camera')).toMatchObject([{ seconds: 2, devices: ['Puck'] }]);
});
