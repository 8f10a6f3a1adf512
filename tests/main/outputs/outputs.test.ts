import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { expect, test } from 'vitest';
import { ManualClock } from '../../../core/time/clock.ts';
import { decodeFreed } from '../../../main/devices/freed/codec.ts';
import { decodePayload } from '../../../main/devices/opentrackio/payload.ts';
import { startMetronome } from '../../../main/outputs/metronome.ts';
import { outputsSection } from '../../../main/outputs/settings.ts';
import { hasSharedData, sharedData } from '../../support/files.ts';
import { hasProgram } from '../../support/programs.ts';
import { closeTo, startStudio } from '../../support/studio.ts';
import { addListener, openUdp, until } from '../../support/udp.ts';

async function stage() {
  const studio = await startStudio();
  await studio.type('AddCamera Cam');
  const tracker = await studio.addDevice('Hand');
  await studio.type(`AddTrait Cam Motion
    LinkTrack Hand XYZ ItemMotion:Cam Position
    LinkTrack Hand HPB ItemMotion:Cam Rotation
    Live on`);
  return { studio, tracker };
}

/** `next` runs the clock for some beats and gives their datagrams. */
async function streaming(studio, kind, item = 'Cam') {
  const { socket, port, close } = await openUdp();
  const heard = [];
  socket.on('message', (bytes) => heard.push(bytes));
  const name = await studio.run('AddOutput', kind, `127.0.0.1:${port}`, item);
  async function next(beats = 1) {
    studio.clock.advance(beats / 60 + 1e-9);
    await until(() => heard.length >= beats);
    return heard.splice(0);
  }
  return { name, port, next, close };
}

const first = async (studio) => (await studio.run('ListOutputs'))[0];

test.each([
  ['freed', 'FreeD1', [], 1 / 128_000, 1 / 65_536],
  ['osc', 'OSC Camera', [], 4e-6, 8e-6],
  ['opentrackio', 'OpenTrackIO1', [], 1e-9, 1e-9],
  ['opentrackio', 'OpenTrackIO1', ['Encoding', 'cbor'], 1e-9, 1e-9],
])('%s read back by %s %j agrees within its precision', async (kind, device, option, metres, degrees) => {
  const { studio, tracker } = await stage();
  const { port, info } = await addListener(studio, kind);
  const name = await studio.run('AddOutput', kind, String(port), 'cam');
  if (option.length > 0) await studio.run('SetOutputOption', name, ...option);
  const pose = { XYZ: [1.234567, -2.345678, 99.87654], HPB: [-123.45678, 34.56789, 171.23456] };
  tracker.send(pose);
  studio.clock.advance(0.02);
  await until(() => info().counters.received);
  studio.clock.advance(0.1);
  const tracks = await studio.run('GetTracks', device);
  pose.XYZ.forEach((value, axis) => expect(Math.abs(tracks.XYZ[axis] - value)).toBeLessThanOrEqual(metres));
  pose.HPB.forEach((value, axis) => expect(Math.abs(tracks.HPB[axis] - value)).toBeLessThanOrEqual(degrees));
  expect([tracks.FocalLength, tracks.FocusDistance, tracks.FStop]).toEqual(closeTo([24, 5, 4]));
});

test("sends the world pose, through the output's scale, and says when FreeD cannot reach", async () => {
  const { studio, tracker } = await stage();
  await studio.type(
    'AddNull Dolly\nSelectItem Cam\nParentItem Dolly\nSelectItem Dolly\nPosition 10 0 0\nRotation 90 0 0',
  );
  tracker.send({ XYZ: [0, 1, 2], HPB: [10, 20, 0] });
  const { name, next } = await streaming(studio, 'freed');
  await studio.run('SetOutputOption', name, 'scale', '2');
  await studio.run('SetOutputOption', name, 'CameraId', '9');
  expect(decodeFreed((await next())[0])).toMatchObject({ camera: 9, pose: closeTo([24, 2, 0, 100, 20, 0]) });
  await studio.run('SetOutputOption', name, 'Scale', '100');
  expect(decodeFreed((await next())[0]).pose[0]).toBeCloseTo(131.072, 3);
  expect((await first(studio)).status).toBe('out of range');
});

test('streams a take as it plays', async () => {
  const { studio, tracker } = await stage();
  await studio.type('Record on\nPlayForward');
  tracker.perform(1, 100, (time) => ({ XYZ: [3 * time, 0, 0] }));
  await studio.type('Pause\nRecord off\nLive off\nPlayTakes on\nGoToFrame 0');
  const { next } = await streaming(studio, 'freed');
  await studio.type('PlayForward');
  const expected = Array.from({ length: 30 }, (_, beat) => (3 * (beat + 1)) / 60);
  expect((await next(30)).map((bytes) => decodeFreed(bytes).pose[0])).toEqual(closeTo(expected, 4));
});

test.skipIf(!hasSharedData)('OpenTrackIO validates against the published schema', async () => {
  const schema = JSON.parse(readFileSync(sharedData('opentrackio/v1.0.1-generated/schema.json'), 'utf8'));
  const validate = new Ajv2020({ strict: false }).compile(schema);
  const { studio } = await stage();
  await studio.type('AddNull Prop');
  for (const item of ['Cam', 'Prop']) {
    const { name, next } = await streaming(studio, 'opentrackio', item);
    for (const [fps, encoding] of [
      ['29.97', 'JSON'],
      ['240', 'CBOR'],
    ]) {
      await studio.type(`FramesPerSecond ${fps}\nSetOutputOption ${name} Encoding ${encoding}`);
      const [bytes] = await next();
      const sample = decodePayload(bytes.subarray(16), bytes[5]);
      expect(validate(sample), JSON.stringify(validate.errors)).toBe(true);
      expect(sample.transforms[0].id).toBe(item);
      expect(sample.timing.timecode?.dropFrame).toBe(fps === '29.97' ? true : undefined);
    }
  }
});

test.skipIf(!hasProgram('oscsend'))("an OSC bundle holds the bytes that liblo's oscsend writes", async () => {
  const { studio, tracker } = await stage();
  tracker.send({ XYZ: [1.5, -2, 3], HPB: [30, -20, 10] });
  await studio.type('GoToFrame 12');
  const { next } = await streaming(studio, 'osc');
  const lines = ['position fff 1.5 -2 3', 'rotation fff 30 -20 10', 'focal f 24', 'focus f 5', 'fstop f 4'];
  const elements = [...lines, `sensor ff ${80 / 3} 15`, 'frame i 12'].flatMap((line) => {
    const message = execFileSync('oscsend', ['-', ...`/backlot/${line}`.split(' ')]);
    return [Buffer.of(0, 0, 0, message.length), message];
  });
  expect(await next()).toEqual([Buffer.concat([Buffer.from('#bundle\0\0\0\0\0\0\0\0\x01'), ...elements])]);
});

test('beats keep an exact rate on late timers, and none is made up after a stall', () => {
  const clock = new ManualClock();
  let lateness = 0.003;
  const late = { now: () => clock.now(), after: (seconds, callback) => clock.after(seconds + lateness, callback) };
  let beats = 0;
  const stop = startMetronome(late, { numerator: 60_000, denominator: 1001 }, () => beats++);
  clock.advanceTo(100.11);
  expect(beats).toBe(6000);
  lateness = 1;
  clock.advance(0.1);
  lateness = 0;
  clock.advance(0.93);
  expect(beats).toBeLessThan(6005);
  stop();
  expect(clock.pendingTimers).toBe(0);
});

test('keeps its rate, and has no timer while off', async () => {
  const studio = await startStudio();
  await studio.type('AddCamera Cam');
  const idle = studio.clock.pendingTimers;
  const { name } = await streaming(studio, 'osc');
  await studio.run('SetOutputOption', name, 'Rate', '25');
  studio.clock.advance(2.01);
  expect(await first(studio)).toMatchObject({ status: 'sending', sent: 50 });
  await studio.run('EnableOutput', name, 'toggle');
  expect([(await first(studio)).status, studio.clock.pendingTimers]).toEqual(['off', idle]);
});

test('follows a renamed item, says when it is missing, and resumes after a restart', async () => {
  const { studio } = await stage();
  await streaming(studio, 'freed');
  await studio.type('SelectItem Cam\nRename Hero\nAddCamera Cam');
  expect(await first(studio)).toMatchObject({ item: 'Hero', status: 'sending' });
  await studio.type('SelectItem Hero\nClearSelected');
  studio.clock.advance(1);
  expect(await first(studio)).toMatchObject({ status: 'the item is missing', sent: 0 });
  await studio.type('Undo');
  const again = await studio.reopen();
  await until(async () => (await first(again)).status === 'sending');
  expect((await first(again)).item).toBe('Hero');
});

test('reports a port that nobody listens on', async () => {
  const { studio } = await stage();
  await (await streaming(studio, 'freed')).close();
  await until(async () => {
    studio.clock.advance(0.02);
    return (await first(studio)).errors > 0;
  });
  expect(await first(studio)).toMatchObject({ level: 'warning', status: 'nothing is listening' });
});

test('a second item gets its own camera id, and the same one is not added twice', async () => {
  const { studio } = await stage();
  const { name, port } = await streaming(studio, 'freed');
  await studio.type(`AddNull Prop\nAddOutput FreeD ${port} Prop\nAddOutput freed ${port} Cam`);
  expect((await studio.run('ListOutputs')).map(({ options }) => options.CameraId)).toEqual([1, 2]);
  await studio.run('RemoveOutput', name);
  expect(await studio.run('ListOutputs')).toMatchObject([{ name: `${name} (2)`, item: 'Prop' }]);
});

test('wrong requests are refused and change nothing', async () => {
  const { studio } = await stage();
  const { name, port } = await streaming(studio, 'osc');
  const before = await studio.run('ListOutputs');
  for (const [line, message] of [
    [`AddOutput fred ${port} Cam`, 'Did you mean "freed"'],
    [`AddOutput freed ${port} Nobody`, 'no item named'],
    ['AddOutput freed 127.0.0.1:99999 Cam', 'the port must be'],
    [`SetOutputOption ${name} Rate 500`, 'from 1 to 240'],
    [`SetOutputOption ${name} Prefix "a b"`, 'after a slash'],
  ]) {
    await expect(studio.type(line)).rejects.toThrow(message);
  }
  expect(await studio.run('ListOutputs')).toEqual(before);
});

test('imported outputs arrive off, and a spoilt one says why it cannot start', async () => {
  const { studio } = await stage();
  await streaming(studio, 'freed');
  const path = join(studio.folder, 'exported.json');
  await studio.engine.workspace.settings.update(outputsSection, ({ outputs }) => (outputs[0].options.Rate = 'fast'));
  await studio.run('ExportSettings', path);
  expect((await studio.run('ImportSettings', path)).notes.join()).toContain('These outputs stay off');
  const again = await studio.reopen();
  const { name, ...output } = await first(again);
  expect(output).toMatchObject({ enabled: false, status: 'off' });
  await again.run('EnableOutput', name, 'on');
  expect(await first(again)).toMatchObject({ status: 'cannot start', advice: expect.stringContaining('"fast"') });
});
