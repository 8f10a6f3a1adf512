import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { WebSocket } from 'ws';
import { WATCH } from '../../core/protocol/messages.ts';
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
  return {
    ...engine,
    run: (...call) => callStudio(engine, ...call),
    /** Of the whole process, with all its threads. */
    async usage() {
      engine.child.send('usage');
      return (await once(engine.child, 'message'))[0];
    },
  };
}

export async function connect(closers, url) {
  const socket = new WebSocket(url);
  closers.add(() => socket.terminate());
  await once(socket, 'open');
  return socket;
}

/** Subscribes as a window does. */
export async function watchFrames(closers, { url, token }, onFrame) {
  const socket = await connect(closers, `${url.replace('http', 'ws')}/rpc?token=${token}`);
  socket.on('message', (text) => {
    const { method, params } = JSON.parse(text);
    if (method === 'frame') onFrame(params);
  });
  socket.send(JSON.stringify({ jsonrpc: '2.0', id: 1, method: WATCH, params: [] }));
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
