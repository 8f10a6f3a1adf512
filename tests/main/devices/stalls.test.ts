import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { emptyProject } from '../../../core/project/project.ts';
import { Engine } from '../../../main/app/engine.ts';
import { systemClock } from '../../../main/base/systemClock.ts';
import { Settings } from '../../../main/config/settings.ts';
import { networkPlayback } from '../../../main/devices/capture/networkPlayback.ts';
import { Player } from '../../../main/devices/capture/player.ts';
import { builtInManagerKinds } from '../../../main/devices/kinds.ts';
import { packetLine } from '../../../main/devices/kit/captureFormat.ts';
import { createMidiKind, midiKind } from '../../../main/devices/midi/manager.ts';
import { simulatedPhone } from '../../../main/devices/phone/simulator.ts';
import { windowKind } from '../../../main/devices/window/manager.ts';
import { Windows } from '../../../main/devices/window/windows.ts';
import { createProjectFile } from '../../../main/store/projectFile.ts';
import { FakeHost } from '../../support/fakeHost.ts';
import { scratchFolder } from '../../support/files.ts';
import { statePacket } from '../../support/movemeConsole.ts';
import { standStill } from '../../support/stall.ts';
import { closeTo, startStudio } from '../../support/studio.ts';
import { openUdp, until } from '../../support/udp.ts';

const arrivalsOf = ({ samples }) => samples.map(({ arrival }) => arrival);
const evenly = (count, rate) =>
  closeTo(
    Array.from({ length: count }, (_, index) => index / rate),
    3,
  );

test('packets of all sockets keep their times and their order while the engine’s thread is blocked', async () => {
  const folder = scratchFolder();
  const path = join(folder, 'test.backlot');
  await createProjectFile(path, emptyProject());
  const engine = await Engine.start(path, { clock: systemClock, settings: await Settings.open(folder) });
  onTestFinished(() => engine.close());
  const { hub } = engine.workspace;
  const kinds = ['intersense', 'moveme', 'vrpn'];
  const packets = [];
  for (const kind of kinds) {
    const { traffic } = hub.device(await engine.run('AddSimulator', [kind])).declaration;
    traffic.packets.on(({ arrival }) => packets.push({ kind, arrival }));
  }
  await until(() => kinds.every((kind) => packets.some((packet) => packet.kind === kind)));

  const start = systemClock.now();
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1500);
  const end = systemClock.now();
  hub.drain();
  const arrivals = packets.map(({ arrival }) => arrival);
  expect(arrivals).toEqual(arrivals.toSorted((a, b) => a - b));
  expect(arrivals.at(-1)).toBeLessThan(systemClock.now());
  for (const kind of kinds) {
    const during = packets.filter((packet) => packet.kind === kind && packet.arrival > start && packet.arrival < end);
    const thirds = during.map(({ arrival }) => Math.floor((3 * (arrival - start)) / (end - start)));
    expect([kind, ...new Set(thirds)]).toEqual([kind, 0, 1, 2]);
  }
  const managers = await engine.run('ListManagers');
  expect(managers.map(({ level, counters }) => [level, Object.keys(counters)])).toEqual(
    kinds.map(() => ['ok', ['received']]),
  );
});

test('the socket thread names a port in use, and frees its ports when it is closed', async () => {
  const rival = await openUdp();
  const start = async () => {
    const host = new FakeHost(systemClock);
    const driver = builtInManagerKinds().get('freed').start(host, `127.0.0.1:${rival.port}`);
    await driver.ready;
    await driver.close();
    return host.health;
  };
  expect((await start()).advice).toContain(`${rival.port} is in use by another program`);
  await rival.close();
  expect([await start(), await start()]).toMatchObject(Array(2).fill({ status: 'listening, no data yet' }));
});

test('a replay is drained at its recorded times, and a stall releases nothing', async () => {
  const lines = Array.from({ length: 1500 }, (_, index) => packetLine(index / 250, statePacket({ index })));
  const host = new FakeHost();
  const player = new Player(host, networkPlayback(['K: moveme', ...lines].join('\n'), 'a', builtInManagerKinds()));
  await player.ready;
  standStill(host.clock, 5);
  player.drain();
  expect(arrivalsOf(host.devices.gem0)).toEqual(evenly(1251, 250));
  host.clock.advance(0.5);
  expect(host.devices.gem0.releases).toBe(0);
  await player.close();
});

test('the simulators that have no socket make up for a stall', async () => {
  const [phone, midi] = [new FakeHost(), new FakeHost()];
  const drivers = [simulatedPhone(phone), midiKind.start(midi, '', [])];
  await drivers[1].ready;
  for (const { clock } of [phone, midi]) {
    clock.advance(1);
    standStill(clock, 2);
  }
  for (const driver of drivers) driver.drain();
  expect(arrivalsOf(phone.devices['phone 1'])).toEqual(evenly(181, 60));
  const sweep = midi.devices.MIDI.samples.filter(({ arrival }) => arrival > 1);
  expect(sweep.length).toBeGreaterThan(200);
  for (const { arrival, tracks } of sweep) expect(tracks.CC1).toBeCloseTo((1 - Math.cos(arrival)) / 2, 1);
});

test('MIDI messages that waited get their times back, and a jump of the system’s clock is not believed', async () => {
  const host = new FakeHost();
  let send;
  const system = { names: () => ['Desk'], open: (_, receive) => ((send = receive), () => {}), close() {} };
  const driver = createMidiKind(async () => system).start(host, '');
  await driver.ready;
  send([0xb0, 1, 0], 0);
  standStill(host.clock, 2);
  host.clock.advance(0.25);
  for (const value of [1, 2, 3]) send([0xb0, 1, value], 0.5);
  host.clock.advance(60);
  send([0xb0, 1, 4], 1);
  expect(arrivalsOf(host.devices.Desk).slice(-5)).toEqual(closeTo([0, 0.5, 1, 1.5, 62.25], 3));
  await driver.close();
  expect(host.clock.pendingTimers).toBe(0);
});

test('keys count from when the window saw them, and a stall lets go of none', () => {
  const host = new FakeHost();
  const windows = new Windows(host.clock);
  windowKind(windows).start(host);
  const link = windows.link(() => {});
  const hold = (time, ...held) =>
    link.receive({ active: true, flying: true, held, mouse: [0, 0, 0], gamepads: [], windowTime: 700 + time });
  hold(0, 'KeyW');
  standStill(host.clock, 5);
  host.clock.advance(0.25);
  hold(1, 'KeyW', 'KeyD');
  hold(2, 'KeyD');
  const { keyboard } = host.devices;
  expect([arrivalsOf(keyboard), keyboard.releases]).toEqual([evenly(3, 1), 0]);
  link.close();
  expect(host.clock.pendingTimers).toBe(0);
});

test('a key that was pressed and let go during a stall moves the take as far as it was held', async () => {
  const studio = await startStudio();
  await studio.run('AddManager', 'window');
  const link = studio.engine.workspace.windows.link(() => {});
  const hold = (time, ...held) =>
    link.receive({ active: true, flying: true, held, mouse: [0, 0, 0], gamepads: [], windowTime: time });
  hold(0);
  const trait = 'ItemMotion:Cam';
  await studio.type(`AddCamera Cam\nAddTrait Cam Motion\nFramesPerSecond 1\nLastFrame 4\nAddNode ${trait} VectorIntegrate
    ConnectTrack ${trait} Keyboard Translation VectorIntegrate1 Speed
    Connect ${trait} VectorIntegrate1 Result Target Position\nRecordTake`);
  standStill(studio.clock, 3.5);
  studio.clock.advance(0.01);
  hold(1, 'KeyD');
  hold(2.5);
  studio.clock.advance(0.6);
  link.close();
  const path = join(studio.folder, 'flight.chan');
  await studio.run('Export', path);
  const rows = readFileSync(path, 'utf8').trim().split('\n');
  expect(rows.map((row) => Number(row.split(/\s+/)[1]))).toEqual(closeTo([0, 0, 1, 1.5, 1.5], 3));
  expect(await studio.run('ListTakes', trait)).toMatchObject([{ gaps: [] }]);
});
