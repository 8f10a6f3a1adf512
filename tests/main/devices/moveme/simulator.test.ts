import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { connect } from 'node:net';
import { expect, onTestFinished, test, vi } from 'vitest';
import { ManualClock } from '../../../../core/time/clock.ts';
import { handheldButtons, handheldPose } from '../../../../main/devices/kit/handheld.ts';
import { movemeKind } from '../../../../main/devices/moveme/manager.ts';
import { movemeSimulator } from '../../../../main/devices/moveme/simulator.ts';
import { FakeHost } from '../../../support/fakeHost.ts';

async function setUp() {
  const clock = new ManualClock();
  const simulator = await movemeSimulator.start({ clock, port: 0 });
  onTestFinished(() => simulator.close());
  const join = () => {
    const host = new FakeHost();
    const driver = movemeKind.start(host, simulator.address);
    onTestFinished(() => driver.close());
    return host.devices.gem0;
  };
  const runUntil = (done) => vi.waitUntil(() => done() || clock.advance(0.016), { timeout: 20_000, interval: 2 });
  return { clock, simulator, join, runUntil, port: Number(simulator.address.split(':')[1]) };
}

test('performs for several clients, with rates that match the move', async () => {
  const { clock, simulator, join, runUntil } = await setUp();
  const gems = [join(), join()];
  await runUntil(() => gems.every(({ samples }) => samples.length > 20));
  for (const { samples } of gems) {
    const [before, { deviceTime, tracks }, after] = samples.slice(-3);
    const { position, hpb } = handheldPose(deviceTime);
    expect([...tracks.XYZ, ...tracks.HPB]).toEqual([...position, ...hpb].map((value) => expect.closeTo(value, 4)));
    expect(after.deviceTime - before.deviceTime).toBeCloseTo(0.008, 5);
    expect(tracks.Velocity[0]).toBeCloseTo((after.tracks.XYZ[0] - before.tracks.XYZ[0]) / 0.008, 2);
    expect(tracks.AngularVelocity[1]).toBeCloseTo((after.tracks.HPB[0] - before.tracks.HPB[0]) / 0.008, 0);
  }
  await simulator.close();
  expect(clock.pendingTimers).toBe(0);
});

test('is tracked again after calibration and after a new colour, and shakes when it rumbles', async () => {
  const { join, runUntil } = await setUp();
  const gem = join();
  await runUntil(() => gem.health.status === 'tracking');
  gem.controls.calibrate();
  await runUntil(() => gem.health.status === 'calibrating');
  await runUntil(() => gem.health.status === 'tracking');
  gem.controls.setColor(0, 1, 0);
  await runUntil(() => gem.details['Tracked hue'] === '120°');
  expect(gem.tracks.Tracking).toBe(1);
  expect(gem.samples.every(({ tracks }) => Math.abs(tracks.Acceleration[1]) < 5)).toBe(true);
  gem.controls.rumble(255);
  await runUntil(() => Math.abs(gem.tracks.Acceleration[1]) > 20);
});

test('obeys split requests and a pause, and hangs up on another protocol', async () => {
  const { clock, port, runUntil } = await setUp();
  const udp = createSocket('udp4');
  onTestFinished(() => void udp.close());
  await once(udp.bind(0, '127.0.0.1'), 'listening');
  let packet;
  udp.on('message', (bytes) => (packet = bytes));
  const tcp = connect(port, '127.0.0.1').resume();
  const write = (hex) => tcp.write(Buffer.from(hex, 'hex'));
  write(`0000000000000004${udp.address().port.toString(16).padStart(8, '0')}000000030000`);
  await runUntil(() => packet);
  write('000400000021');
  await runUntil(() => packet.readUInt32BE(28) === 33);
  write('000000010000000400000000');
  await expect.poll(() => clock.pendingTimers).toBe(0);
  write('000000020000000400000000');
  await expect.poll(() => clock.pendingTimers).toBe(1);
  tcp.write('GET / HTTP/1.1\r\n');
  await once(tcp, 'close');
  expect(clock.pendingTimers).toBe(0);
});

test('says when its port is taken', async () => {
  const { clock, port } = await setUp();
  await expect(movemeSimulator.start({ clock, port })).rejects.toThrow(`port ${port}: it is in use`);
});

test('the move is smooth, stays in front of the Eye and uses the controls', () => {
  const times = Array.from({ length: 30_000 }, (_, n) => n / 100);
  const most = (measure) => Math.max(...times.map((time) => Math.abs(measure(handheldPose(time), time))));
  expect(most(({ position }) => position[0])).toSatisfy((reach) => reach > 0.5 && reach < 0.7);
  expect(most(({ position }) => position[2] + 1.5)).toBeLessThan(0.25);
  expect(most(({ hpb }) => Math.hypot(hpb[0], hpb[1]))).toBeLessThan(12);
  expect(most(({ position }, time) => position[0] - handheldPose(time + 0.01).position[0])).toBeLessThan(0.005);
  expect(times.reduce((mask, time) => mask | handheldButtons(time).buttons, 0)).toBe(0xf6);
  expect(most((_, time) => handheldButtons(time).trigger)).toBeGreaterThan(200);
});
