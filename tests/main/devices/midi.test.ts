import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseFrameRate } from '../../../core/time/frameRate.ts';
import { parseTimecode, timecodeText } from '../../../core/time/timecode.ts';
import { createMidiKind, SCAN_SECONDS } from '../../../main/devices/midi/manager.ts';
import { startStudio } from '../../support/studio.ts';

const NTSC = parseFrameRate('29.97');

async function desk() {
  const studio = await startStudio();
  const system = {
    plugged: ['Faders 20:0'],
    names: () => system.plugged,
    open: (_, receive) => ((system.send = receive), () => {}),
    close() {},
  };
  studio.engine.workspace.managerKinds.add({ ...createMidiKind(async () => system), kind: 'desk' });
  await studio.run('AddManager', 'desk');
  const play = (...messages) => {
    for (const message of messages) system.send(message);
    return studio.run('GetTracks', 'Faders');
  };
  return { studio, system, play };
}

test('notes, controllers, 14-bit pairs and the wheel become tracks, and an unplug lets go', async () => {
  const { studio, system, play } = await desk();
  expect(await play([0x90, 60, 127], [0xb2, 7, 127], [0xb0, 1, 64], [0xb0, 33, 1], [0xe0, 0, 0])).toEqual({
    ...{ Note60: 1, Velocity60: 1, 'Ch3 CC7': 1, CC1: 8193 / 16_383, PitchBend: -1 },
  });
  system.plugged = [];
  studio.clock.advance(SCAN_SECONDS);
  expect(await play()).toMatchObject({ Note60: 0, PitchBend: 0, 'Ch3 CC7': 1 });
  system.plugged = ['Faders 24:0'];
  studio.clock.advance(SCAN_SECONDS);
  expect((await play([0x90, 60, 1], [0x90, 60, 0])).Note60).toBe(0);
  expect(await studio.run('ListDevices')).toMatchObject([{ name: 'Faders', status: 'connected' }]);
});

test('no message gives a value that is not finite', async () => {
  const { system, play } = await desk();
  fc.assert(
    fc.property(
      fc.integer({ min: 0x80, max: 0xff }),
      fc.array(fc.nat(255), { maxLength: 9 }),
      (status, rest) => void system.send([status, ...rest]),
    ),
  );
  expect(Object.values(await play()).every(Number.isFinite)).toBe(true);
});

test('the real addon loads, and either lists inputs or says why it cannot', async () => {
  const studio = await startStudio();
  await studio.run('AddManager', 'midi');
  expect((await studio.run('ListManagers'))[0].status).toMatch(/^(listening|no inputs|MIDI is not available)$/);
});

test('drop-frame skips two labels a minute, but not every tenth minute', () => {
  const labels = [1799, 1800, 17_981, 17_982, 107_892, -1].map((count) =>
    timecodeText({ count, rate: NTSC, drop: true }),
  );
  expect(labels).toEqual(['00:00:59;29', '00:01:00;02', '00:09:59;29', '00:10:00;00', '01:00:00;00', '23:59:59;29']);
  expect(timecodeText({ count: 3600, rate: parseFrameRate('59.94'), drop: true })).toBe('00:01:00;04');
  expect(() => parseTimecode('00:01:00;00', NTSC)).toThrow('not a timecode');
  fc.assert(
    fc.property(
      fc.nat(2_589_407),
      (count) => parseTimecode(timecodeText({ count, rate: NTSC, drop: true }), NTSC).count === count,
    ),
  );
});

test('a take starts with MIDI timecode, and carries it into exports', async () => {
  const { studio, play } = await desk();
  // 10:00:59;28 in quarter frames. The last piece comes a frame and three quarters later.
  await play(...[0x0c, 0x11, 0x2b, 0x33, 0x40, 0x50, 0x6a, 0x74].map((piece) => [0xf1, piece]));
  await studio.type('TimecodeSource Faders\nAddCamera Cam\nAddTrait Cam Motion\nFramesPerSecond 29.97\nLastFrame 15');
  expect(await studio.run('GetTimecode')).toMatchObject({ timecode: '10:00:59;29', source: 'Faders' });
  await studio.run('RecordTake');
  studio.clock.advance(3);
  expect(await studio.run('ListTakes', 'ItemMotion:Cam')).toMatchObject([{ timecode: '10:00:59;29' }]);
  expect((await studio.run('GetTimecode')).timecode).toBeNull();
  await studio.run('FirstFrame', 1);
  for (const extension of ['csv', 'usda', 'gltf', 'fbx']) {
    const path = join(studio.folder, `shot.${extension}`);
    expect((await studio.run('Export', path)).notes.join()).toContain('10:01:00;02');
    expect(readFileSync(path, 'utf8')).toContain('10:01:00;02');
  }
});

test('the time of day, and the simulator, give timecode too', async () => {
  const studio = await startStudio();
  studio.clock.advance(61.5);
  const time = new Date(studio.clock.date()).toTimeString().slice(0, 8);
  expect((await studio.run('GetTimecode')).timecode).toBe(`${time}:15`);
  await studio.run('TimecodeSource', await studio.run('AddSimulator', 'midi'));
  studio.clock.advance(2.015);
  expect((await studio.run('GetTimecode')).timecode).toBe('01:00:02:00');
});
