import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { MAX_MESSAGES_PER_SECOND } from '../../../../main/devices/window/windows.ts';
import { startServer } from '../../../../main/server/server.ts';
import { closeTo, startStudio } from '../../../support/studio.ts';

const XBOX = 'Xbox Controller';
const pad = (index, more) => ({
  index,
  id: `${XBOX} (STANDARD GAMEPAD Vendor: 045e Product: 0b12)`,
  standard: true,
  rumbles: true,
  axes: [0, 0, 0, 0],
  buttons: [],
  ...more,
});

async function served() {
  const studio = await startStudio();
  const server = await startServer(studio.engine, 0);
  onTestFinished(() => server.close());
  await studio.run('AddManager', 'window');
  const open = async () => {
    const socket = new WebSocket(server.url, { headers: { Authorization: `Bearer ${server.token}` } });
    const received = [];
    socket.on('message', (data) => received.push(JSON.parse(data)));
    await once(socket, 'open');
    const send = async (change) => {
      const id = crypto.randomUUID();
      const input = { active: true, flying: false, held: [], mouse: [0, 0, 0], gamepads: [], ...change };
      socket.send(JSON.stringify({ jsonrpc: '2.0', id, method: 'rpc.input', params: [input] }));
      while (!received.some((message) => message.id === id)) await once(socket, 'message');
      return received.find((message) => message.id === id);
    };
    return { socket, send, rumbles: () => received.filter(({ method }) => method === 'rumble').map((m) => m.params) };
  };
  const names = async () => (await studio.run('ListDevices')).map(({ name }) => name);
  return { ...studio, open, names, tracks: (name = 'Keyboard') => studio.run('GetTracks', name) };
}

test.each([
  ['loses capture', ({ send }) => send({ mouse: [105, -50, 2] })],
  ['loses focus', ({ send }) => send({ active: false, flying: true, held: ['KeyW'], mouse: [105, -50, 2] })],
  ['freezes', (_, clock) => clock.advance(1)],
  ['disconnects', ({ socket }) => socket.terminate()],
])('keys let go and the view holds when the window %s', async (_, leave) => {
  const { open, names, tracks, clock } = await served();
  const window = await open();
  expect(await names()).toEqual([]);
  await window.send({ mouse: [5, 0, 0] });
  const state = { flying: true, held: ['KeyW', 'KeyA', 'ArrowRight', 'ShiftRight', 'Mouse2'], mouse: [105, -50, 2] };
  for (let beat = 0; beat < 3; beat++) {
    await window.send(state);
    clock.advance(0.9);
  }
  const held = { Look: closeTo([10, -5, 0]), Wheel: 2 };
  expect(await tracks()).toMatchObject({
    Translation: [-1, 0, 1],
    Rotation: [1, 0, 0],
    Fast: 1,
    MouseRight: 1,
    ...held,
  });
  await leave(window, clock);
  await expect.poll(() => tracks()).toMatchObject({ Translation: [0, 0, 0], Rotation: [0, 0, 0], Fast: 0, ...held });
});

test('a second window neither disturbs the one that flies nor makes the view jump when it takes over', async () => {
  const { open, tracks } = await served();
  const [first, second] = [await open(), await open()];
  await first.send({ flying: true });
  await first.send({ flying: true, held: ['KeyW'], mouse: [100, 0, 0] });
  await second.send({ mouse: [9000, 0, 0] });
  expect(await tracks()).toMatchObject({ Translation: [0, 0, 1], Look: [10, 0, 0] });
  await second.send({ flying: true, held: ['KeyE'], mouse: [9100, 0, 0] });
  await first.send({ flying: true, held: ['KeyW'], mouse: [700, 0, 0] });
  expect(await tracks()).toMatchObject({ Translation: [0, 1, 0], Look: [20, 0, 0] });
});

test('two gamepads of a model are two, keep their names, and rumble', async () => {
  const { open, names, tracks, run, clock } = await served();
  const { send, rumbles } = await open();
  const pushed = { axes: [0.5, -1, 0, 0.25], buttons: [1, 0, 0, 0, 0, 0, 0, 0.75, 0, 1] };
  await send({ gamepads: [pad(0, pushed), pad(1)] });
  const [, one, two] = await names();
  expect(one).toBe(XBOX);
  for (const name of [one, two]) await run('EnableDevice', name, 'on');
  const moved = { LeftX: 0.5, LeftY: 1, RightY: -0.25, RightTrigger: 0.75, R2: 1, Cross: 1, Start: 1, Home: 0 };
  expect(await tracks(one)).toMatchObject(moved);
  await send({ gamepads: [pad(1, { axes: [-1, 0, 0, 0] })] });
  expect([await tracks(one), await tracks(two)]).toMatchObject([{ LeftY: 0, Cross: 0 }, { LeftX: -1 }]);
  await expect(run('Rumble', one, 255)).rejects.toThrow('unplugged');
  await send({ gamepads: [pad(3, pushed), pad(1)] });
  expect(await tracks(one)).toMatchObject(moved);
  expect(await names()).toHaveLength(3);
  await run('Rumble', one, 51, 0.5);
  clock.advance(0.5);
  await expect.poll(rumbles).toEqual([0.2, 0].map((strength) => ({ index: 3, strength })));
});

test('other mappings are numbered, and a manager turned on later finds what is offered', async () => {
  const { open, tracks, run } = await served();
  await run('EnableManager', 'window', 'off');
  const stick = pad(0, { id: '46d-c215-Extreme 3D', standard: false, axes: [0.5, -1], buttons: [0, 1] });
  await (await open()).send({ gamepads: [stick] });
  await run('EnableManager', 'window', 'on');
  await run('EnableDevice', 'Extreme 3D', 'on');
  expect(await tracks('Extreme 3D')).toEqual({ Axis1: 0.5, Axis2: -1, Button1: 0, Button2: 1 });
});

test('malformed messages and floods are dropped and counted, and no mouse movement is lost', async () => {
  const { open, tracks, run, clock, engine } = await served();
  const { send } = await open();
  for (const bad of [{ held: ['F5'] }, { mouse: [null, 0, 0] }, { gamepads: [pad(0), pad(0)] }])
    expect(await send(bad)).toMatchObject({ error: { code: -32602 } });
  const link = engine.workspace.windows.link(() => {});
  const move = (x) => link.receive({ active: true, flying: true, held: [], mouse: [x, 0, 0], gamepads: [] });
  clock.advance(0.5);
  for (let x = 0; x < MAX_MESSAGES_PER_SECOND + 10; x++) move(x);
  clock.advance(0.5);
  move(3000);
  link.close();
  expect(await tracks()).toMatchObject({ Look: [300, 0, 0] });
  expect(await run('ListManagers')).toMatchObject([{ counters: { malformed: 3, 'too fast': 10 } }]);
});

test('a capture replays the keys, the mouse and a gamepad at their own pace', async () => {
  const { open, tracks, run, clock, folder } = await served();
  const { send } = await open();
  await send({ flying: true });
  const path = await run('StartCapture', 'Keyboard', `${folder}/flight`);
  await send({ flying: true, mouse: [100, 0, 0] });
  clock.advance(0.5);
  await send({ flying: true, held: ['KeyS'], mouse: [250, 0, 0], gamepads: [pad(0, { axes: [0.5, 0, 0, 0] })] });
  await run('StopCapture', 'Keyboard');
  await run('AddManager', 'replay', path);
  expect(await tracks('Replay of Keyboard')).toMatchObject({ Translation: [0, 0, 0], Look: [10, 0, 0] });
  clock.advance(0.5);
  expect(await tracks('Replay of Keyboard')).toMatchObject({ Translation: [0, 0, -1], Look: [25, 0, 0] });
  expect(await tracks(`Replay of ${XBOX}`)).toMatchObject({ LeftX: 0.5 });
});
