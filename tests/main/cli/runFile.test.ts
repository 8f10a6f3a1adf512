import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { runCli, startCli } from '../../support/cli.ts';
import { scratchFolder } from '../../support/files.ts';

function terminal(files) {
  const cwd = scratchFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  const call = (launch, words) => launch(['--config-dir', 'config', 'run', ...words], { cwd });
  return {
    has: (name) => existsSync(join(cwd, name)),
    run: (...words) => call(runCli, words),
    start: (...words) => call(startCli, words),
  };
}

test('a script saved as UTF-16 prints, takes arguments, may write files and names the failing line', async () => {
  const code = '\uFEFF// é\r\n\r\nprint("é", value + 1);\r\ncommand("SaveSceneCopy", args[1]);\r\nrun("Position 1")';
  const { run, has } = terminal({ 'a.js': Buffer.from(code, 'utf16le') });
  expect(await run('a.js', '--args', '2', 'copy.backlot')).toEqual({
    code: 1,
    stdout: 'é 3\n',
    stderr: expect.stringMatching(/^backlot: a.js, line 5: Position needs y.*\n$/),
  });
  expect(has('copy.backlot')).toBe(true);
});

test('each line of a command file is a step of Undo, and its scripts print', async () => {
  const { run } = terminal({ 'a.txt': 'AddNull A\nAddNull B\nUndo\nRunScript outline' });
  expect(await run('a.txt')).toEqual({ code: 0, stdout: '"A"\n"B"\nA (null)\n', stderr: '' });
});

test('a bad command file creates no project', async () => {
  const { run, has } = terminal({ 'a.txt': 'AddNull A\nAddNul B' });
  expect(await run('a.txt', 'new.backlot')).toMatchObject({ code: 1, stdout: '' });
  expect(has('new.backlot')).toBe(false);
});

test('stopping the process lets an endless script clean up', async () => {
  const { start } = terminal({ 'a.js': 'onExit(() => print("tidy")); print(1); for (;;) {}' });
  const script = await start('a.js');
  onTestFinished(script.kill);
  expect(await script.stop()).toEqual({ code: 1, stdout: '1\ntidy\n', stderr: expect.stringContaining('cancelled') });
});
