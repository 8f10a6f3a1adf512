import { fork } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ManualClock } from '../../../core/time/clock.ts';
import { runShell } from '../../../main/desktop/shell.ts';
import { serveStudio } from '../../../main/server/serve.ts';
import { root, scratchFolder } from '../../support/files.ts';
import { fakeElectron, prevented, willPress } from './fakeElectron.ts';

/** The shell with the real engine in a real process. */
function desktop() {
  const folder = scratchFolder();
  const configDir = join(folder, 'config');
  const engines = [];
  const electron = fakeElectron((_script, args) => {
    const execArgv = ['--import', new URL('parentPort.js', import.meta.url).href];
    const child = fork(join(root, 'main/desktop/engineProcess.ts'), args, { execArgv });
    engines.push(child);
    return Object.assign(child, { postMessage: (message) => child.send(message) });
  });
  onTestFinished(async () => {
    for (const child of engines) if (child.removeAllListeners('exit').kill('SIGKILL')) await once(child, 'exit');
  });
  const loads = electron.window.loadURL.mock.calls;

  async function call(method, ...params) {
    const url = new URL(loads.at(-1)[0]);
    const response = await fetch(new URL('/rpc', url), {
      method: 'POST',
      headers: { authorization: `Bearer ${url.searchParams.get('token')}`, 'content-type': 'application/json' },
      body: JSON.stringify({ jsonrpc: '2.0', id: 1, method, params }),
    });
    const { result, error } = await response.json();
    if (error) throw new Error(error.message);
    return result;
  }

  async function start(project) {
    await runShell(electron, { project, configDir }, 'linux', new ManualClock());
    await expect.poll(() => loads).toHaveLength(1);
  }
  return { folder, configDir, electron, engines, loads, call, start };
}

test('closing the window in mid-take asks first, and the take is kept whole', async () => {
  const { folder, configDir, electron, engines, call, start } = desktop();
  const project = join(folder, 'shot.backlot');
  await start(project);
  await call('AddNull', 'Prop');
  const trait = await call('AddTrait', 'Prop', 'Motion');
  await call('LastFrame', 10_000);
  await call('Record', 'on');
  await call('PlayForward');
  await expect.poll(() => electron.awake.size).toBe(1);

  willPress(electron, 'Keep Recording');
  expect(prevented(electron.window, 'close')).toBe(true);
  await expect.poll(async () => (await call('GetStudio')).frame).toBeGreaterThan(3);
  expect(await call('GetStudio')).toMatchObject({ recording: true });

  willPress(electron, 'Stop and Quit');
  expect(prevented(electron.window, 'close')).toBe(true);
  await expect.poll(() => electron.app.exited).toBe(true);
  expect(engines.map((child) => child.exitCode)).toEqual([0]);
  expect(electron.awake.size).toBe(0);

  const studio = await serveStudio({ project, configDir });
  onTestFinished(() => studio.close());
  const takes = await studio.engine.run('ListTakes', [trait]);
  expect(takes).toMatchObject([{ recovered: false }]);
  expect(takes[0].seconds).toBeGreaterThan(0);
});

test('a killed engine comes back on the project that was open', async () => {
  const { folder, electron, engines, loads, call, start } = desktop();
  const other = join(folder, 'other.backlot');
  const studio = await serveStudio({ project: other, configDir: join(folder, 'elsewhere') });
  await studio.engine.run('AddNull', ['Prop']).finally(() => studio.close());
  await start(join(folder, 'shot.backlot'));
  const reported = [];
  engines[0].on('message', ({ project }) => reported.push(project));
  prevented(electron.app, 'open-file', {}, other);
  await expect.poll(() => reported).toContain(other);

  engines[0].kill('SIGKILL');
  await expect.poll(() => loads).toHaveLength(2);
  expect(await call('ListItems')).toContainEqual(expect.objectContaining({ name: 'Prop' }));
});

test('a file that is not a project gets a dialog with the cause and a way forward', async () => {
  const { folder, electron, engines, start } = desktop();
  const notes = join(folder, 'notes.backlot');
  writeFileSync(notes, 'Shot list');
  willPress(electron, 'New Project…');
  electron.dialog.showSaveDialog.mockResolvedValue({ canceled: false, filePath: join(folder, 'new') });
  await start(notes);
  expect(engines[0].exitCode).toBe(0);

  willPress(electron, 'OK');
  prevented(electron.app, 'open-file', {}, notes);
  const causes = () => electron.dialog.showMessageBox.mock.calls.map(([, { detail }]) => detail);
  await expect.poll(causes).toEqual(Array(2).fill(expect.stringMatching(/notes\.backlot.* not a/)));
  expect(readFileSync(notes, 'utf8')).toBe('Shot list');
});
