import { once } from 'node:events';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { get } from 'node:https';
import { connect } from 'node:net';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { MESSAGE_LIMIT } from '../../../../core/phone/link.ts';
import { parsePhoneMessage } from '../../../../core/phone/messages.ts';
import { Outbox } from '../../../../core/phone/outbox.ts';
import { MAX_CONNECTIONS_EACH } from '../../../../main/devices/phone/server.ts';
import { standStill } from '../../../support/stall.ts';
import { closeTo, startStudio } from '../../../support/studio.ts';
import { freeTcpPort } from '../../../support/tcp.ts';
import { until } from '../../../support/udp.ts';

const SAMPLE = {
  type: 'sample',
  time: 1,
  source: 'webxr',
  position: [1, 2, 3],
  turn: [0, Math.SQRT1_2, 0, Math.SQRT1_2],
  focalLength: 50,
  focusDistance: 2,
};
const eventually = (read) => expect.poll(read, { timeout: 20_000, interval: 5 });
const jpeg = (mark) => Buffer.of(0xff, 0xd8, mark).toString('base64');
vi.setConfig({ testTimeout: 60_000 });

async function paired() {
  const studio = await startStudio();
  const port = await freeTcpPort();
  const address = `127.0.0.1:${port}`;
  await studio.run('PairPhone', address);
  const secrets = join(studio.folder, 'config', 'phones.json');
  const ca = JSON.parse(readFileSync(secrets, 'utf8')).certificates['127.0.0.1'].cert;
  const keyOf = async (name) => new URL(await studio.run('GetPhoneLink', name)).hash.slice(1);
  const key = await keyOf('Phone');

  async function open(origin = `https://${address}`) {
    const socket = new WebSocket(`wss://${address}/link`, { ca, origin });
    const heard = [];
    socket.on('message', (data, binary) => heard.push(binary ? { type: 'picture', mark: data[2] } : JSON.parse(data)));
    const closed = new Promise((resolve) => socket.on('close', resolve));
    await once(socket, 'open');
    socket.on('error', () => undefined);
    const send = (message) => socket.send(JSON.stringify(message));
    return { socket, closed, send, all: (type) => heard.filter((message) => message.type === type) };
  }
  async function joinWith(withKey = key, page = undefined) {
    const phone = await open();
    phone.send({ type: 'hello', key: withKey, page });
    await Promise.race([once(phone.socket, 'message'), phone.closed]);
    return phone;
  }
  const status = (path, headers = {}) =>
    new Promise((resolve, reject) => {
      const options = {
        host: '127.0.0.1',
        port,
        path,
        headers,
        ca,
        agent: false,
        checkServerIdentity: () => undefined,
      };
      get(options, (response) => resolve(response.resume().statusCode)).on('error', reject);
    });
  const progress = async () => (await studio.run('ListPhones'))[0];
  return { studio, port, address, secrets, key, keyOf, open, join: joinWith, status, progress };
}

test('a phone drives a camera through the preset, and records', async () => {
  const { studio, join } = await paired();
  await studio.type('AddCamera Cam\nFocalLength 35 Cam\nApplyPreset "Phone Camera" Cam Phone\nLive on');
  expect((await studio.run('GetItem', 'Cam')).channels.FocalLength).toBeCloseTo(35);
  const phone = await join();
  phone.send(SAMPLE);
  await eventually(() => studio.run('GetItem', 'Cam')).toMatchObject({
    position: closeTo([1, 2, 3]),
    rotation: closeTo([90, 0, 0]),
    channels: { FocalLength: expect.closeTo(50), FocalDistance: 2 },
  });
  expect(studio.engine.workspace.hub.latest('Phone').deviceTime).toBe(1);
  phone.send({ type: 'transport', action: 'record' });
  await eventually(() => studio.run('GetStudio')).toMatchObject({ record: true });
});

test('a phone sees the slate, steps through takes and rates them', async () => {
  const { studio, join } = await paired();
  await studio.type('AddCamera Cam\nApplyPreset "Phone Camera" Cam Phone\nLive on\nLastFrame 15\nSlate 12 B');
  const phone = await join();
  phone.send(SAMPLE);
  await eventually(() => studio.engine.workspace.hub.latest('Phone')).toBeTruthy();
  for (let take = 1; take <= 2; take++) {
    await studio.run('RecordTake');
    studio.clock.advance(0.6);
  }
  for (const [action, passes] of [
    ['previous', [{ chosen: true }, { chosen: false }]],
    ['rate 3', [{ rating: 3 }, { rating: 0 }]],
  ]) {
    phone.send({ type: 'transport', action });
    await eventually(() => studio.run('ListPasses')).toMatchObject(passes);
    studio.clock.advance(0.3);
  }
  await eventually(() => phone.all('state').at(-1)).toMatchObject({
    slate: 'Scene 12 · Shot B · Next take 3',
    chosen: 'Take 1',
    stars: 3,
  });
  expect(parsePhoneMessage(JSON.stringify({ type: 'transport', action: 'rate 6' }))).toBeUndefined();
});

test('each step of pairing is reported', async () => {
  const { port, status, join, progress } = await paired();
  expect(await progress()).toMatchObject({ step: 'reached' });
  const doubting = get({ host: '127.0.0.1', port, agent: false });
  expect((await once(doubting, 'error'))[0].message).toMatch(/self.signed/);
  expect(await progress()).toMatchObject({ step: 'certificate' });
  await status('/');
  expect(await progress()).toMatchObject({ step: 'key', failed: false });
  expect(await (await join('wrong')).closed).toBe(4001);
  expect(await progress()).toMatchObject({ step: 'key', failed: true });
  const phone = await join();
  phone.send({ type: 'sensors', problem: 'denied' });
  await eventually(progress).toMatchObject({ step: 'sensors', failed: true });
  phone.send(SAMPLE);
  await eventually(progress).toMatchObject({ step: 'done' });
});

test("other origins and hosts, and the studio's own routes, are refused", async () => {
  const { open, status } = await paired();
  await expect(open('https://example.test')).rejects.toThrow('403');
  await expect(open('')).rejects.toThrow('403');
  expect(await status('/', { host: 'example.test' })).toBe(403);
  for (const path of ['/rpc', '/../cli.js', '/../renderer/index.html', '/%2e%2e/cli.js'])
    expect(await status(path)).toBe(404);
});

test('nothing is taken or told without a key, and a silent link is closed', async () => {
  const { studio, open } = await paired();
  const [eager, silent] = [await open(), await open()];
  eager.send(SAMPLE);
  expect(await eager.closed).toBe(4001);
  studio.clock.advance(5);
  await silent.closed;
  expect([await studio.run('GetTracks', 'Phone'), silent.all('state')]).toEqual([{}, []]);
});

test.each([
  ['a command', { jsonrpc: '2.0', method: 'AddNull', params: ['x'] }, 1008],
  ['another action', { type: 'transport', action: 'Undo' }, 1008],
  ['no rotation', { ...SAMPLE, turn: [0, 0, 0, 0] }, 1008],
  ['too much', { type: 'hello', key: 'x'.repeat(2000) }, 1009],
])('%s ends the link', async (_, message, code) => {
  const phone = await (await paired()).join();
  phone.send(message);
  expect(await phone.closed).toBe(code);
});

test('arbitrary text is no message, and never throws', () => {
  fc.assert(
    fc.property(fc.oneof(fc.json(), fc.string()), (text) => {
      expect(parsePhoneMessage(text)).toBeUndefined();
    }),
  );
});

test('floods of messages and of connections are cut off', async () => {
  const { studio, port, join } = await paired();
  const phone = await join();
  for (let count = 0; count < MESSAGE_LIMIT.burst + 50; count++) phone.send(SAMPLE);
  await phone.closed;
  const counters = async () => (await studio.run('ListManagers'))[0].counters;
  expect(await counters()).toEqual({ received: MESSAGE_LIMIT.burst - 1, 'too fast': 1 });
  for (let count = 0; count <= MAX_CONNECTIONS_EACH; count++) {
    const socket = connect(port, '127.0.0.1').on('error', () => undefined);
    onTestFinished(() => void socket.destroy());
  }
  await eventually(counters).toHaveProperty('too many connections');
});

test('a key feeds its own device only, and not after it is revoked or its manager removed', async () => {
  const { studio, address, keyOf, join } = await paired();
  const second = await studio.run('PairPhone', address);
  const secondKey = await keyOf(second);
  const [phone, other] = [await join(), await join(secondKey)];
  other.send(SAMPLE);
  await eventually(() => studio.run('GetTracks', second)).toMatchObject({ XYZ: [1, 2, 3] });
  expect(await studio.run('GetTracks', 'Phone')).toEqual({});
  await studio.run('RevokePhone', 'Phone');
  expect(await phone.closed).toBe(4001);
  expect(await studio.run('PairPhone', address)).toBe('Phone');
  expect(await (await join()).closed).toBe(4001);
  await studio.type(`RemoveManager phone@${address}\nAddManager phone ${address}`);
  expect(await (await join(secondKey)).closed).toBe(4001);
});

test('the certificate, key and name outlast a restart, and the key stays secret', async () => {
  const { studio, secrets, key, join: rejoin } = await paired();
  await studio.run('RenameDevice', 'Phone', 'A cam');
  await studio.run('RunLines', 'GetPhoneLink "A cam"');
  expect(JSON.stringify(await studio.run('GetLog'))).not.toContain(key);
  await studio.reopen();
  const phone = await rejoin();
  await eventually(() => phone.all('state')).toMatchObject([{ name: 'A cam' }]);
  expect(readFileSync(join(studio.folder, 'config', 'settings.json'), 'utf8')).not.toContain(key);
  if (process.platform !== 'win32') expect(statSync(secrets).mode & 0o777).toBe(0o600);
});

test('a damaged file of keys is reported, and pairing works again', async () => {
  const { studio, secrets, address } = await paired();
  writeFileSync(secrets, '{');
  const again = await studio.reopen();
  expect(JSON.stringify(await again.run('GetLog'))).toContain('Pair your phones again');
  expect(await again.run('PairPhone', address)).toBe('Phone');
});

test('a second page takes over, from the last pose', async () => {
  const { join, progress } = await paired();
  const first = await join();
  first.send(SAMPLE);
  await eventually(progress).toMatchObject({ step: 'done' });
  expect((await join()).all('welcome')).toMatchObject([{ last: SAMPLE }]);
  expect(await first.closed).toBe(4002);
});

/** A page that dollies along X at 1 m/s, with the real outbox on the real link. */
async function dollying() {
  const { studio, key, join } = await paired();
  const outbox = new Outbox(() => studio.clock.now());
  const counters = () => studio.engine.workspace.hub.managers()[0].counters;
  let count = 0;
  let phone;
  return {
    studio,
    counters,
    async link() {
      phone = await join(key, 'first');
      phone.socket.on('message', (data) => {
        const { type, time } = JSON.parse(data);
        if (type === 'heard') outbox.acknowledge(time);
      });
      outbox.resume(phone.send, phone.all('welcome')[0].heard);
      await until(() => (counters().received ?? 0) === count);
      return phone;
    },
    /** Without `arrives`, the samples are written to a link that is dead. */
    async perform(seconds, arrives = true) {
      if (!arrives) phone.socket.send = () => {};
      for (let left = seconds * 50; left > 0; left--) {
        studio.clock.advance(1 / 50);
        outbox.add({ ...SAMPLE, time: 40 + ++count / 50, position: [count / 50, 0, 0] });
        while (arrives && counters().received !== count) await new Promise(setImmediate);
      }
    },
    outbox,
  };
}

test('what is performed while the link is dead arrives on rejoining, once and in order, and is in the take', async () => {
  const { studio, counters, link, perform, outbox } = await dollying();
  const stamps = [];
  studio.engine.workspace.hub.sampled.on(({ deviceTime }) => deviceTime && stamps.push(deviceTime));
  const first = await link();
  await perform(1);
  await studio.type(
    'AddCamera Cam\nApplyPreset "Phone Camera" Cam Phone\nFramesPerSecond 10\nLastFrame 215\nRecordTake',
  );
  await perform(1);
  await perform(20, false);
  await first.closed;
  await link();
  await perform(1);
  studio.clock.advance(0.2);
  expect(stamps).toEqual(Array.from({ length: 1150 }, (_, index) => 40 + (index + 1) / 50));
  expect(counters()).toEqual({ received: 1150 });
  expect(await studio.run('ListTakes', 'ItemMotion:Cam')).toMatchObject([{ gaps: [] }]);
  await studio.run('Export', `${studio.folder}/dolly.chan`);
  const rows = readFileSync(`${studio.folder}/dolly.chan`, 'utf8').trim().split('\n');
  expect(rows.map((row) => Number(row.split(/\s+/)[1]))).toEqual(
    closeTo(
      Array.from({ length: 216 }, (_, frame) => 1 + frame / 10),
      3,
    ),
  );
  await eventually(() => outbox.kept).toBe(0);
});

test('a page cannot repeat a sample, and a reloaded one starts its clock afresh', async () => {
  const { studio, key, join } = await paired();
  const counters = async () => (await studio.run('ListManagers'))[0].counters;
  const first = await join(key, 'first');
  for (const time of [50, 50, 49]) first.send({ ...SAMPLE, time });
  await eventually(counters).toEqual({ received: 1, duplicate: 2 });
  const reloaded = await join(key, 'second');
  expect(reloaded.all('welcome')).toMatchObject([{ heard: null }]);
  reloaded.send({ ...SAMPLE, position: [7, 8, 9] });
  await eventually(() => studio.run('GetTracks', 'Phone')).toMatchObject({ XYZ: [7, 8, 9] });
});

test('a studio that stood still does not take the link for dead', async () => {
  const { studio, join, progress } = await paired();
  await join();
  standStill(studio.clock, 6);
  studio.clock.advance(1);
  expect(await progress()).toMatchObject({ connected: true });
});

test('the viewfinder waits for the phone, keeps the newest picture, and says when there is none', async () => {
  const { studio, join } = await paired();
  await studio.run('AddCamera', 'Cam');
  const phone = await join();
  await eventually(() => phone.all('state')[0]?.blind).toMatch(/window/);
  const answered = vi.fn();
  const last = [1, 2, 3].map((mark) => studio.run('ShowOnPhone', 'Phone', jpeg(mark)))[2].then(answered);
  phone.send({ type: 'shown' });
  await eventually(() => phone.all('picture')).toMatchObject([{ mark: 1 }, { mark: 3 }]);
  expect(answered).not.toHaveBeenCalled();
  phone.send({ type: 'shown' });
  await last;
  studio.clock.advance(0.2);
  await eventually(() => phone.all('state').at(-1).blind).toBeNull();
});

test('a port in use is named, and a host name is no interface', async () => {
  const { address, port } = await paired();
  const other = await startStudio();
  await expect(other.run('PairPhone', address)).rejects.toThrow(`TCP port ${port} is in use`);
  await expect(other.run('PairPhone', 'localhost')).rejects.toThrow('one IPv4 address');
  expect(await other.run('ListManagers')).toEqual([]);
});

test('the simulated phone is labelled, zooms and pairs nothing', async () => {
  const studio = await startStudio();
  expect(await studio.run('AddSimulator', 'phone')).toBe('Simulated Phone');
  studio.clock.advance(3 * Math.PI);
  expect((await studio.run('GetTracks', 'Simulated Phone')).FocalLength).toBeCloseTo(40, 2);
  expect(await studio.run('ListPhones')).toEqual([]);
});
