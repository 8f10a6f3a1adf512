import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { WebSocket } from 'ws';
import { WATCH } from '../../core/protocol/messages.ts';
import { frameUnpacker } from '../../core/protocol/packedFrame.ts';
import { root } from '../../scripts/setup.js';
import { callStudio } from '../../tests/support/cli.ts';

/** Starts a program that prints a line of JSON when it is ready. */
export async function startProcess(closers, script, args = [], execArgv = []) {
  const child = fork(script, args, { execArgv, stdio: ['ignore', 'pipe', 'pipe', 'ipc'] });
  createInterface(child.stderr).on('line', (line) => line.startsWith('Open http') || console.error(line));
  const exited = once(child, 'exit');
  const stop = () => (child.kill(), exited);
  closers.add(stop);
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const { value } = await lines.next();
  if (!value) throw new Error(`${script} did not start.`);
  return { child, stop, ...JSON.parse(value) };
}

/** The built engine in a process of its own, as `backlot serve` runs it. */
export async function serve(closers, folder, project) {
  const args = ['serve', project, '--port', '0', '--config-dir', join(folder, 'config')];
  const probe = ['--import', import.meta.resolve('./probe.js')];
  const engine = await startProcess(closers, join(root, 'bin', 'backlot.js'), args, probe);
  async function ask(question) {
    engine.child.send(question);
    return (await once(engine.child, 'message'))[0];
  }
  return {
    ...engine,
    run: (...call) => callStudio(engine, ...call),
    /** Of the whole process with all its threads, but for `threadSeconds`. */
    usage: () => ask('usage'),
    longestTurn: () => ask('longestTurn'),
  };
}

export async function connect(closers, url) {
  const socket = new WebSocket(url, { maxPayload: 0 });
  closers.add(() => socket.terminate());
  await once(socket, 'open');
  return socket;
}

/** Subscribes as a window does. */
export async function watchFrames(closers, { url, token }, onFrame) {
  const socket = await connect(closers, `${url.replace('http', 'ws')}/rpc?token=${token}`);
  const unpack = frameUnpacker();
  socket.binaryType = 'arraybuffer';
  socket.on('message', (data, binary) => binary && onFrame(unpack(data)));
  socket.send(JSON.stringify({ jsonrpc: '2.0', id: 1, method: WATCH, params: [{ packed: true }] }));
}

/** Subscribes and runs commands as a window does. It counts notifications in `heard`, and reads none of them. */
export async function openWindow(closers, { url, token }) {
  const socket = await connect(closers, `${url.replace('http', 'ws')}/rpc?token=${token}`);
  const heard = {};
  let answered;
  socket.on('message', (text, binary) => {
    const method = binary ? 'frame' : /^{"jsonrpc":"2.0","method":"(\w+)"/.exec(text.toString('utf8', 0, 50))?.[1];
    if (method) heard[method] = (heard[method] ?? 0) + 1;
    else answered(JSON.parse(text));
  });
  socket.on('close', () => answered({ error: { message: 'The engine closed the connection.' } }));
  async function run(method, ...params) {
    socket.send(JSON.stringify({ jsonrpc: '2.0', id: 1, method, params }));
    const { result, error } = await new Promise((resolve) => (answered = resolve));
    if (error) throw new Error(error.message);
    return result;
  }
  await run(WATCH, { packed: true });
  return { run, heard };
}

/** Connects the consoles and gives the names of their controllers, enabled. */
export async function addConsoles({ run }, consoles) {
  for (const { address } of consoles) await run('AddManager', 'moveme', address);
  const names = (await run('ListDevices')).map(({ name }) => name).filter((name) => name.includes('Gem'));
  for (const name of names) await run('EnableDevice', name, 'on');
  return names;
}

/** Makes an item follow a device. */
export async function follow({ run }, item, device) {
  const trait = await run('AddTrait', item, 'Motion');
  await run('LinkTrack', device, 'XYZ', trait, 'Position');
  await run('LinkTrack', device, 'HPB', trait, 'Rotation');
}

export async function startRecording({ run }) {
  await run('LastFrame', 1_000_000);
  await run('Record', 'on');
  await run('PlayForward');
}
