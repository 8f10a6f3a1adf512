import { once } from 'node:events';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { withChanges } from '../../../core/project/changes.ts';
import { frameUnpacker } from '../../../core/protocol/packedFrame.ts';
import { startServer } from '../../../main/server/server.ts';
import { startRig, storedRows } from '../../support/rig.ts';

const call = (method, params, id = 1) => ({ jsonrpc: '2.0', id, method, params });

async function served() {
  const rig = await startRig();
  const server = await startServer(rig.engine, 0);
  onTestFinished(() => server.close());
  const bearer = { Authorization: `Bearer ${server.token}` };
  const http = async (path, headers, body) => {
    const sent = request(server.url, { path, method: body ? 'POST' : 'GET', headers, agent: false }).end(body);
    const [response] = await once(sent, 'response');
    const answer = { status: response.statusCode, headers: response.headers, body: await text(response) };
    // A refused body may still be on its way, and the server's closing would reset a socket that nobody listens to.
    sent.socket.destroy();
    return answer;
  };
  const connect = async (headers = bearer, query = '') => {
    const socket = new WebSocket(`${server.url}/${query}`, { headers });
    const received = [];
    const unpack = frameUnpacker();
    socket.binaryType = 'arraybuffer';
    socket.on('message', (data, binary) =>
      received.push(binary ? { method: 'packed', params: unpack(data) } : JSON.parse(data)),
    );
    await once(socket, 'open');
    const ask = async (method, params) => {
      const id = crypto.randomUUID();
      socket.send(JSON.stringify(call(method, params, id)));
      while (!received.some((message) => message.id === id)) await once(socket, 'message');
    };
    return { socket, ask, all: (topic) => received.filter(({ method }) => method === topic).map((m) => m.params) };
  };
  const rpc = async (message) => JSON.parse((await http('/rpc', bearer, JSON.stringify(message))).body);
  return { ...rig, server, bearer, http, connect, rpc };
}

test('no token, a foreign Origin or a foreign Host is refused, over HTTP and WebSocket', async () => {
  const { http, connect, bearer, run } = await served();
  const refusals = [
    [{}, 401],
    [{ Authorization: 'Bearer wrong' }, 401],
    [{ ...bearer, Origin: 'http://example.invalid' }, 403],
    [{ ...bearer, Origin: 'http://127.0.0.1:1' }, 403],
    [{ ...bearer, Origin: 'null' }, 403],
    [{ ...bearer, Host: 'example.invalid' }, 403],
  ];
  for (const [headers, status] of refusals) {
    expect(await http('/rpc', headers, JSON.stringify(call('AddNull', ['A'])))).toMatchObject({ status });
    expect(await http('/', headers)).toMatchObject({ status });
    await expect(connect(headers)).rejects.toThrow(String(status));
  }
  expect(await run('ListItems')).toHaveLength(1);
});

test("the page's cookie opens its files and nothing else", async () => {
  const { http, connect, server } = await served();
  const { headers } = await http(`/?token=${server.token}`, {});
  const cookie = { Cookie: headers['set-cookie'][0].split(';')[0] };
  expect(headers['content-security-policy']).toContain("script-src 'self';");
  expect(await http('/../cli.js', cookie)).toMatchObject({ status: 404 });
  expect(await http('/rpc', cookie, '{}')).toMatchObject({ status: 401 });
  await expect(connect(cookie)).rejects.toThrow('401');
  await expect(connect({ Origin: server.url }, `?token=${server.token}`)).resolves.toBeDefined();
});

test('JSON-RPC errors have their standard codes, and a batch runs in order', async () => {
  const { http, rpc, bearer } = await served();
  expect(JSON.parse((await http('/rpc', bearer, '{')).body)).toMatchObject({ id: null, error: { code: -32700 } });
  expect(await rpc([])).toMatchObject({ error: { code: -32600 } });
  const answers = await rpc([
    { id: 5 },
    call('Nothing', []),
    call('AddNull', []),
    call('AddNull', { name: 'A' }),
    call('GetItem', ['A']),
    { jsonrpc: '2.0', method: 'addnull', params: ['A'] },
    call('GetItem', ['A'], 'last'),
  ]);
  expect(answers.map(({ error }) => error?.code)).toEqual([-32600, -32601, -32602, -32602, -32000, undefined]);
  expect(answers.at(-1)).toMatchObject({ id: 'last', result: { name: 'A' } });
});

test('a request over 8 MB is refused and the studio goes on', async () => {
  const { http, connect, rpc, bearer } = await served();
  const huge = ' '.repeat(8 * 2 ** 20 + 1);
  expect(await http('/rpc', { ...bearer, Connection: 'keep-alive' }, huge)).toMatchObject({ status: 413 });
  const { socket } = await connect();
  socket.send(huge);
  expect((await once(socket, 'close'))[0]).toBe(1009);
  expect(await rpc(call('GetStudio'))).toMatchObject({ result: { frame: 0 } });
});

test('the LIVE! rate limits frames, and the newest state always arrives', async () => {
  const { connect, wand, clock, run } = await served();
  await run('LiveRate', 10);
  const window = await connect();
  await window.ask('rpc.watch', []);
  for (let step = 1; step <= 400; step++) {
    clock.advanceTo(step / 200);
    wand.send({ XYZ: [step, 0, 0] });
    await Promise.resolve();
  }
  clock.advance(0.2);
  await expect.poll(() => Object.values(window.all('frame').at(-1).items)[0][0]).toBe(400);
  expect(window.all('frame').length).toBeGreaterThanOrEqual(20);
  expect(window.all('frame').length).toBeLessThanOrEqual(23);
});

test('frames that are slow to make get a quarter of the time', async () => {
  const { connect, wand, clock, engine } = await served();
  const window = await connect();
  await window.ask('rpc.watch', []);
  const { stage } = engine.workspace.session.studio;
  const [now, animated] = [clock.now.bind(clock), stage.animated()];
  let spent = 0;
  vi.spyOn(clock, 'now').mockImplementation(() => now() + spent);
  vi.spyOn(stage, 'animated').mockImplementation(() => ((spent = 0.025), animated));
  for (let step = 1; step <= 400; step++) {
    clock.advanceTo(step / 200);
    spent = 0;
    wand.send({ XYZ: [step, 0, 0] });
    await Promise.resolve();
    spent = 0;
  }
  clock.advance(0.2);
  await expect.poll(() => Object.values(window.all('frame').at(-1).items)[0][0]).toBe(400);
  // Two seconds at 100 ms each, after the three that show how slow they are.
  expect(window.all('frame').length).toBeGreaterThanOrEqual(20);
  expect(window.all('frame').length).toBeLessThanOrEqual(26);
});

test("a frame gives a trait its own numbers, whether or not they are its item's", async () => {
  const { connect, type, engine } = await served();
  await type('AddNull Mark\nPosition 1 2 3\nAddTrait Mark Motion\nAddTrait Mark Position.Y');
  const window = await connect();
  await window.ask('rpc.watch', []);
  const { items, traits } = window.all('frame').at(-1);
  const [, motion, height] = Object.values(engine.workspace.session.project.traits);
  const pose = [1, 2, 3, 0, 0, 0, 1, 1, 1];
  expect([items[motion.item], traits[motion.id], traits[height.id]]).toEqual([pose, pose, [2]]);
});

test('packed frames hold what plain ones do, as traits come and go', async () => {
  const { connect, type, wand, clock } = await served();
  const [plain, packed] = [await connect(), await connect()];
  await plain.ask('rpc.watch', []);
  await packed.ask('rpc.watch', [{ packed: true }]);
  const edits = ['AddLight point Lamp\nAddTrait Lamp Color', 'AddTrait Lamp Motion', 'Undo', 'Undo'];
  for (const [step, edit] of edits.entries()) {
    await type(edit);
    wand.send({ XYZ: [step + 0.1, 2, 3] });
    clock.advance(0.2);
    for (const window of [plain, packed]) await window.ask('GetStudio', []);
    const frame = packed.all('packed').at(-1);
    expect(frame).toEqual(plain.all('frame').at(-1));
    expect(Object.values(frame.items).map(([x]) => x)).toContain(step + 0.1);
    expect(Object.keys(frame.traits)).toHaveLength([2, 3, 2, 1][step]);
  }
  expect(packed.all('frame')).toEqual([]);
});

test('windows that close, drop and reconnect in mid-take cost no sample', async () => {
  const rig = await served();
  let window = await rig.connect();
  await window.ask('RecordTake', []);
  for (let step = 1; step <= 300; step++) {
    rig.clock.advanceTo(step / 200);
    rig.wand.send({ XYZ: [step, 0, 0] });
    if (step % 100 === 30) {
      window.socket[step < 200 ? 'terminate' : 'close']();
      await once(window.socket, 'close');
    }
    if (step % 100 === 70) window = await rig.connect();
  }
  expect((await rig.run('GetStudio')).recording).toBe(true);
  await window.ask('Pause', []);
  expect(await rig.takes()).toMatchObject([{ gaps: [] }]);
  expect(storedRows(rig).map((row) => row[1])).toEqual([-1, ...Array.from({ length: 300 }, (_, n) => n + 1)]);
});

test('while the timeline plays, a pose goes out as it arrives and not at the next turn of the clock', async () => {
  const { connect, wand, clock, type } = await served();
  await type('RecordTake');
  const window = await connect();
  await window.ask('rpc.watch', []);
  for (let step = 1; step <= 240; step++) {
    clock.advanceTo(step / 240 + 0.001);
    await Promise.resolve();
    if (step % 4 !== 2) continue;
    wand.send({ XYZ: [step, 0, 0] });
    await Promise.resolve();
  }
  clock.advance(0.1);
  const firstWith = (x) => window.all('frame').find(({ items }) => Object.values(items)[0][0] === x);
  await expect.poll(() => firstWith(238)).toBeDefined();
  for (let step = 10; step <= 238; step += 4) expect(firstWith(step).time).toBeCloseTo(step / 240 + 0.001, 9);
});

test('a large change reaches a window whole and before its answer, and so do the edits made meanwhile', async () => {
  const { connect, run, engine } = await served();
  const held = (window) => window.all('changes').reduce(withChanges, window.all('project')[0]);
  const project = () => JSON.parse(JSON.stringify(engine.workspace.session.project));
  const [first, second] = [await connect(), await connect()];
  await first.ask('rpc.watch', []);
  await run('AddNull', 'Prop "é"');
  await first.ask('Clone', [1000]);
  expect(Object.keys(held(first).items)).toHaveLength(1002);

  await Promise.all([
    second.ask('rpc.watch', []),
    run('Clone', 1000),
    run('Rename', 'Last'),
    run('RemoveItem', 'Prop "é"'),
  ]);
  for (const window of [first, second]) {
    await window.ask('AddNull', [window === first ? 'First' : 'Second']);
    expect(held(window)).toEqual(project());
    expect(window.all('project')).toHaveLength(1);
  }
});

test('a frozen window costs no sample, is sent no backlog and catches up', async () => {
  const rig = await served();
  const tracks = Array.from({ length: 5000 }, (_, n) => ({ name: `T${n}`, type: 'scalar', min: 0, max: 1 }));
  const bulky = await rig.addDevice('Bulky', tracks);
  bulky.port().values.fill(Math.PI);
  bulky.send({});
  const window = await rig.connect();
  await window.ask('rpc.watch', [{ devices: ['Bulky'] }]);
  window.socket.pause();
  await rig.type('LiveRate 1000\nRecordTake');
  for (let step = 1; step <= 900; step++) {
    rig.clock.advanceTo(step / 500);
    rig.wand.send({ XYZ: [step, 0, 0] });
    await Promise.resolve();
  }
  await rig.run('Pause');
  expect(storedRows(rig).map((row) => row[1])).toEqual([-1, ...Array.from({ length: 900 }, (_, n) => n + 1)]);
  window.socket.resume();
  const shownX = () => (rig.clock.advance(0.1), Object.values(window.all('frame').at(-1).items)[0][0]);
  await expect.poll(shownX).toBe(900);
  expect(window.all('frame').length).toBeLessThan(450);
});
