import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { movemeKind } from '../../../../main/devices/moveme/manager.ts';
import { FakeHost } from '../../../support/fakeHost.ts';
import { startConsole, statePacket } from '../../../support/movemeConsole.ts';

function start(address) {
  const host = new FakeHost();
  const driver = movemeKind.start(host, address);
  onTestFinished(() => driver.close());
  const reaches = (status) => expect.poll(() => host.health.status).toBe(status);
  return { host, driver, reaches, clock: host.clock, gem: host.devices.gem0 };
}

async function connected(gem) {
  const ps3 = await startConsole();
  const client = start(ps3.address);
  await ps3.connected();
  if (gem) {
    await ps3.sendGem(gem);
    await client.reaches('connected');
  }
  return { ps3, ...client };
}

test('greets two consoles and keeps their streams apart', async () => {
  const [left, right] = [await connected({ position: [-500, 0, 1000] }), await connected({ position: [500, 0, 2000] })];
  expect([left.gem.tracks.XYZ, right.gem.tracks.XYZ]).toEqual([
    [-0.5, 0, -1],
    [0.5, 0, -2],
  ]);
  await expect
    .poll(() => left.ps3.requests.slice(1))
    .toMatchObject([
      { id: 3, words: [4] },
      { id: 0x25, words: [0] },
    ]);
});

test('blames the firewall until data comes, also across a reconnection', async () => {
  const { ps3, host, clock, reaches } = await connected();
  clock.advance(2);
  expect(host.health.status).toBe('connected but no data: check the firewall');
  clock.advance(13.25);
  await ps3.connected(2);
  expect(host.health.advice).toContain(`UDP port ${ps3.udpPorts[1]}`);
  await ps3.sendGem();
  await reaches('connected');
});

test('does not blame the firewall for packets of another version', async () => {
  const { ps3, host, clock } = await connected();
  await ps3.send({ version: 2 });
  await expect.poll(() => host.counters.foreign).toBe(1);
  clock.advance(2);
  expect(host.health.status).toMatch(/unreadable/);
});

test('lets go of buttons and reconnects when the stream dies with TCP open', async () => {
  const { ps3, host, clock, gem, reaches } = await connected({ buttons: ['Move'] });
  clock.advance(1);
  expect(host.health.status).toBe('stream stopped');
  expect(gem.tracks).toMatchObject({ Move: 0, XYZ: [0, 0, -1.5] });
  clock.advance(2.25);
  await ps3.connected(2);
  await ps3.send({ index: 0 });
  await reaches('connected');
  expect(gem.samples.map(({ arrival }) => arrival)).toEqual([0, 3.25]);
});

test('retries with growing waits until the console is back, then stops a rumble left running', async () => {
  const { ps3, host, clock, gem, reaches } = await connected({});
  gem.controls.rumble(200);
  await ps3.close();
  await reaches('disconnected');
  gem.controls.rumble(0);
  for (const wait of [0.25, 0.5, 1, 2, 4, 4]) {
    const reports = host.healths.length;
    clock.advance(wait);
    await expect.poll(() => host.healths.slice(reports)).toMatchObject([{ status: 'connection refused' }]);
  }
  const again = await startConsole({ port: ps3.port });
  clock.advance(4);
  await expect.poll(() => again.requests.at(-1)).toMatchObject({ id: 0x21, words: [0, 0] });
});

// Only Linux has a second loopback address without setting one up.
test.runIf(process.platform === 'linux')('listens on one address and to one sender', async () => {
  const { ps3, host, gem } = await connected();
  const stranger = createSocket('udp4');
  onTestFinished(() => void stranger.close());
  await once(stranger.bind(ps3.udpPorts[0], '127.0.0.2'), 'listening');
  stranger.send(statePacket(), ps3.udpPorts[0], '127.0.0.1');
  await expect.poll(() => host.counters).toEqual({ foreign: 1 });
  expect(gem.samples).toEqual([]);
});

test('closing stops the rumble and leaves nothing behind', async () => {
  const { ps3, driver, clock, gem } = await connected({});
  gem.controls.rumble(255);
  await driver.close();
  await expect.poll(ps3.clientCount).toBe(0);
  expect(ps3.requests.slice(-2).map(({ words }) => words[1])).toEqual([255, 0]);
  expect(clock.pendingTimers).toBe(0);
});

test('can be closed while connecting', async () => {
  const { host, driver, clock } = start((await startConsole()).address);
  await driver.close();
  expect([host.healths.length, clock.pendingTimers]).toEqual([1, 0]);
});
