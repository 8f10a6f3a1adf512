import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { root, scratchFolder } from '../support/files.ts';

const claimNode20 = `data:text/javascript,Object.defineProperty(process.versions,'node',{value:'20.0.0'})`;

/** Runs the real launcher, under a Node that claims to be 20, in a package whose command line is `program`. */
function launch(program, { withNode = true } = {}) {
  const folder = scratchFolder();
  cpSync(join(root, 'bin'), join(folder, 'bin'), { recursive: true });
  mkdirSync(join(folder, 'dist'));
  writeFileSync(join(folder, 'package.json'), '{"type":"module"}');
  writeFileSync(join(folder, 'dist/cli.js'), program);
  if (withNode) {
    mkdirSync(join(folder, 'node_modules/node/bin'), { recursive: true });
    writeFileSync(join(folder, 'node_modules/node/package.json'), '{}');
    symlinkSync(process.execPath, join(folder, 'node_modules/node/bin/node'));
  }
  const launcher = spawn(process.execPath, ['--import', claimNode20, join(folder, 'bin/backlot.js'), 'two words']);
  onTestFinished(() => void launcher.kill('SIGKILL'));
  let output = '';
  for (const stream of [launcher.stdout, launcher.stderr]) stream.on('data', (text) => (output += text));
  // `close` waits for every process that shares the pipes, so an orphan would hold it up.
  return { launcher, closed: once(launcher, 'close').then(([code]) => ({ code, output })) };
}

const waiting = `process.on('SIGTERM', () => process.exit(7)); setTimeout(() => {}, 90_000); console.log('up');`;

describe.skipIf(process.platform === 'win32')('under Node 20 the launcher', () => {
  test('restarts with the same arguments and passes the exit code back', async () => {
    const { closed } = launch('console.log(process.versions.node, process.argv[2]); process.exitCode = 3;');
    expect(await closed).toEqual({ code: 3, output: `${process.versions.node} two words\n` });
  });

  test('passes a signal on', async () => {
    const { launcher, closed } = launch(waiting);
    await once(launcher.stdout, 'data');
    launcher.kill('SIGTERM');
    expect((await closed).code).toBe(7);
  });

  test('leaves no orphan when it is killed', async () => {
    const { launcher, closed } = launch(waiting);
    await once(launcher.stdout, 'data');
    launcher.kill('SIGKILL');
    expect(await closed).toEqual({ code: null, output: 'up\n' });
  });

  test('says in one line when there is no newer Node', async () => {
    const { code, output } = await launch('', { withNode: false }).closed;
    expect(code).toBe(1);
    expect(output).toMatch(/^backlot: Node 20\.0\.0 is too old.*\n$/);
  });
});
