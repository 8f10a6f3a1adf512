import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Signal } from '../../../../core/base/signal.ts';
import { stationRecord } from '../../../support/intersense.ts';
import { startConsole } from '../../../support/movemeConsole.ts';
import { closeTo, POSE_TRACKS, startStudio } from '../../../support/studio.ts';
import { addListener, until } from '../../../support/udp.ts';

function watch(studio, device) {
  const samples = [];
  studio.engine.workspace.hub.sampled.on((sample) => {
    if (sample.device === device) samples.push({ ...sample, values: [...sample.values] });
  });
  return samples;
}

/** Replays the file, and expects the live samples again at the same intervals. */
async function expectReplay(studio, path, device, live) {
  const replayed = watch(studio, `Replay of ${device}`);
  const expected = [...live];
  const start = studio.clock.now();
  await studio.run('AddManager', 'replay', path);
  const span = expected.at(-1).time - expected[0].time;
  studio.clock.advance(span + 0.001);
  const content = ({ values, deviceTime, tracks }) => ({ values, deviceTime, tracks });
  expect(replayed.map(content)).toEqual(expected.map(content));
  expect(replayed.map(({ time }) => time - start)).toEqual(
    closeTo(expected.map(({ time }) => time - expected[0].time)),
  );
}

function save(studio, name, content) {
  writeFileSync(join(studio.folder, name), content);
  return join(studio.folder, name);
}

const packet = (seconds, fields) => `E: ${seconds} 44 ${stationRecord(fields).toString('hex').match(/../g).join(' ')}`;
const PRESS = `K: intersense\n${packet(0)}\n${packet(0.5, { buttons: 1, position: [2, 0, 0] })}\n`;

test('InterSense replays as it was captured, with its options and its faults', async () => {
  const studio = await startStudio();
  const { name, send } = await addListener(studio, 'intersense');
  await studio.run('SetManagerOption', name, 'Buttons', 'Record');
  await send(stationRecord());
  const path = await studio.run('StartCapture', 'InterSense1', join(studio.folder, 'shot'));
  expect(await studio.run('ListDevices')).toMatchObject([{ capturing: join(studio.folder, 'shot.capture') }]);
  const live = watch(studio, 'InterSense1');
  for (const step of [1, 2, 3]) {
    studio.clock.advance(step / 100);
    await send(stationRecord({ position: [step, 0, 0], buttons: step, time: step }));
    if (step === 2) await send(Buffer.from('noise'));
  }
  expect(await studio.run('StopCapture', 'InterSense1')).toEqual({ path, packets: 4 });
  expect(readFileSync(path, 'utf8')).toContain('\nE: 000000.020000 5 6e 6f 69 73 65\n');
  await expectReplay(studio, path, 'InterSense1', live);
  expect((await studio.run('ListManagers'))[1].counters).toEqual({ received: 3, foreign: 1 });
});

test('Move.me replays as it was captured, with its lost packets', async () => {
  const studio = await startStudio();
  const ps3 = await startConsole();
  await studio.type(`AddManager moveme ${ps3.address}\nEnableDevice PS3_Gem0 on`);
  await ps3.connected();
  const path = await studio.run('StartCapture', 'PS3_Gem0', join(studio.folder, 'move.capture'));
  const live = watch(studio, 'PS3_Gem0');
  for (const [count, index] of [0, 1, 4].entries()) {
    studio.clock.advance(0.004);
    await ps3.send({ index, gems: [{ position: [index, 0, 900], time: 1 + index }] });
    await until(() => live.length > count);
  }
  await studio.run('StopCapture', 'PS3_Gem0');
  await expectReplay(studio, path, 'PS3_Gem0', live);
  const lossy = (await studio.run('ListDevices')).filter(({ lost }) => lost === 2);
  expect(lossy).toMatchObject([{ name: 'PS3_Gem0' }, { name: 'Replay of PS3_Gem0', actions: [] }]);
});

test('a HID capture replays through the codec', async () => {
  const studio = await startStudio();
  const descriptor = 'R: 19 05 01 09 04 a1 01 09 30 15 81 25 7f 75 08 95 01 81 02 c0';
  const traffic = { extension: 'hid', header: () => [descriptor, 'N: Stick', 'I: 3 1234 5678'], packets: new Signal() };
  await studio.addDevice('Source', POSE_TRACKS, { traffic });
  const path = await studio.run('StartCapture', 'Source', join(studio.folder, 'stick.hid'));
  traffic.packets.emit({ bytes: Uint8Array.of(0x7f), arrival: 10 });
  traffic.packets.emit({ bytes: Uint8Array.of(0x81), arrival: 10.25 });
  await studio.run('StopCapture', 'Source');
  const samples = watch(studio, 'Replay of Stick');
  await studio.run('AddManager', 'replay', path);
  studio.clock.advance(0.3);
  expect(samples).toMatchObject([
    { time: 0, values: [1] },
    { time: 0.25, values: [-1] },
  ]);
});

test('a replay ends with nothing held, or loops', async () => {
  const studio = await startStudio();
  const name = await studio.run('AddManager', 'replay', save(studio, 'a.capture', PRESS));
  studio.clock.advance(5);
  expect(await studio.run('GetTracks', 'Replay of InterSense1')).toMatchObject({ XYZ: [0, 0, 2], Button1: 0 });
  expect(await studio.run('ListDevices')).toMatchObject([{ status: 'replay finished' }]);
  await studio.run('SetManagerOption', name, 'Loop', 'on');
  studio.clock.advance(1.75);
  expect(await studio.run('ListManagers')).toMatchObject([{ status: 'replaying', counters: { received: 6 } }]);
});

test.each([
  ['CRLF and capitals', PRESS.toUpperCase().replaceAll('\n', '\r\n')],
  ['UTF-16', Buffer.from(`\uFEFF${PRESS}`, 'utf16le')],
  ['a last line cut short', `${PRESS}E: 0.6 44 ff 0`],
])('a capture with %s plays', async (_, content) => {
  const studio = await startStudio();
  await studio.run('AddManager', 'replay', save(studio, 'a.capture', content));
  studio.clock.advance(0.55);
  expect(await studio.run('GetTracks', 'Replay of InterSense1')).toMatchObject({ XYZ: [0, 0, 2], Button1: 1 });
});

test('a bad file is refused with its line', async () => {
  const studio = await startStudio();
  for (const [content, message, name = 'a.capture'] of [
    ['', 'is empty'],
    ['K: moveme\n', 'holds no packets'],
    ['hello\n', 'line 1: A capture starts with its kind'],
    ['K: replay\n', 'line 1: "replay" has no network captures'],
    ['K: intersense\nO: {"Centred": "12"}\n', 'line 2: Centred lists'],
    [`${PRESS}E: 1 2 ff\n`, 'line 4: It announces 2 bytes and has 1'],
    [`${PRESS}E: 1 1 zz\n`, 'line 4: Each byte'],
    [`${PRESS}E: 0.1 1 ff\n`, 'line 4: Its time is before'],
    ['N: Stick\nE: 0 2 ff\n', 'line 2', 'a.hid'],
  ]) {
    await expect(studio.run('AddManager', 'replay', save(studio, name, content))).rejects.toThrow(message);
  }
  expect(await studio.run('ListManagers')).toEqual([]);
});

test('a capture says why it cannot start, and why it ended', async () => {
  const studio = await startStudio();
  const traffic = { extension: 'hid', header: () => ['N: Stick'], packets: new Signal() };
  await studio.addDevice('Plain');
  await studio.addDevice('Stick', POSE_TRACKS, { traffic });
  const start = (device, name) => studio.run('StartCapture', device, join(studio.folder, name));
  const { unread } = studio.engine.workspace.notices;
  await expect(start('Plain', 'a')).rejects.toThrow('no raw traffic');
  await expect(start('Stick', 'absent/a')).rejects.toThrow('does not exist');
  await expect(studio.run('StopCapture', 'Stick')).rejects.toThrow('not being captured');

  await start('Stick', 'flood');
  for (let count = 0; count < 100; count++) traffic.packets.emit({ bytes: new Uint8Array(65_000), arrival: 0 });
  await until(() => unread.some(({ text }) => text.includes('the disk cannot keep up')));

  const path = await start('Stick', 'a');
  await expect(start('Stick', 'b')).rejects.toThrow('already being captured');
  traffic.packets.emit({ bytes: Uint8Array.of(1, 171), arrival: 3 });
  await studio.run('EnableManager', 'test-Stick', 'off');
  await until(() => unread.some(({ text }) => text.includes('the device was closed')));
  expect(readFileSync(path, 'utf8')).toBe('N: Stick\nE: 000000.000000 2 01 ab\n');
  expect((await studio.run('ListDevices'))[1].capturing).toBeNull();
});
