import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { ManualClock } from '../../../core/time/clock.ts';
import { fromLaunchArguments, toLaunchArguments } from '../../../main/desktop/launchArguments.ts';
import { runShell } from '../../../main/desktop/shell.ts';
import { fakeElectron, prevented, willPress } from './fakeElectron.ts';

async function start(beforeReady = () => {}) {
  const electron = fakeElectron();
  const clock = new ManualClock();
  const running = runShell(electron, {}, 'linux', clock);
  beforeReady(electron);
  await running;
  const { mock } = electron.utilityProcess.fork;
  const projects = () => mock.calls.map(([, args]) => fromLaunchArguments(args).project);
  return { electron, clock, projects, engine: () => mock.results.at(-1).value };
}

test('launch arguments name the project, from the command line or a file manager', () => {
  const options = { project: resolve('--my shot=1'), configDir: resolve('a.backlot') };
  expect(fromLaunchArguments(['/app', '--no-sandbox', ...toLaunchArguments(options)])).toEqual(options);
  expect(fromLaunchArguments(['--flag', 'Shot.BACKLOT']).project).toBe(resolve('Shot.BACKLOT'));
  expect(fromLaunchArguments(['file:///C:/my%20shot.backlot']).project).toMatch(/C:.my shot\.backlot$/);
  expect(fromLaunchArguments(['/app'])).toEqual({});
});

test('a second instance hands its project to the first and quits', async () => {
  const second = fakeElectron();
  second.app.requestSingleInstanceLock.mockReturnValue(false);
  await runShell(second, { project: 'b.backlot' }, 'linux', new ManualClock());
  expect(second.app.exited).toBe(true);
  expect(second.utilityProcess.fork).not.toHaveBeenCalled();

  const { electron, engine } = await start();
  electron.app.emit('second-instance', {}, [], '/', second.app.requestSingleInstanceLock.mock.lastCall[0]);
  expect(engine().postMessage).toHaveBeenCalledExactlyOnceWith({ type: 'open', project: 'b.backlot' });
  expect(electron.window.restore).toHaveBeenCalled();
});

test('a file that macOS delivers before ready is the first project', async () => {
  const { projects } = await start(({ app }) => prevented(app, 'open-file', {}, resolve('a.backlot')));
  expect(projects()).toEqual([resolve('a.backlot')]);
});

test('an engine that keeps crashing is restarted three times, then the user decides', async () => {
  const { electron, projects, engine } = await start();
  const project = resolve('later.backlot');
  engine().emit('message', { type: 'status', recording: true, project });
  willPress(electron, 'Quit');
  for (let crash = 0; crash < 4; crash++) engine().emit('exit', 9);
  expect(projects()).toEqual([undefined, project, project, project]);
  expect(electron.awake.size).toBe(0);
  expect(electron.dialog.showMessageBox.mock.lastCall[1].detail).toContain('exit code 9');
  await expect.poll(() => electron.app.exited).toBe(true);
});

test('crashes far apart never reach the limit', async () => {
  const { clock, projects, engine } = await start();
  for (let crash = 0; crash < 10; crash++) {
    clock.advance(30);
    engine().emit('exit', 1);
  }
  expect(projects()).toHaveLength(11);
});

test('quitting waits for the engine, but not for ever', async () => {
  const { electron, clock, engine } = await start();
  electron.app.quit();
  electron.app.quit();
  clock.advance(29);
  expect(engine().postMessage).toHaveBeenCalledExactlyOnceWith({ type: 'close' });
  expect(engine().kill).not.toHaveBeenCalled();
  expect(electron.app.exited).toBe(false);
  clock.advance(1);
  expect(engine().kill).toHaveBeenCalled();
  await expect.poll(() => electron.app.exited).toBe(true);
});
