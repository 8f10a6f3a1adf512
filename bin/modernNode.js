import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { constants } from 'node:os';
import { dirname, join } from 'node:path';

const LIFELINE = 'BACKLOT_LIFELINE';
const windows = process.platform === 'win32';

/** The database library crashes the process under anything older. */
export const nodeIsModern = Number.parseInt(process.versions.node) >= 22;

/** The executable of the optional `node` package, if it is installed. */
export function bundledNode() {
  try {
    const folder = dirname(createRequire(import.meta.url).resolve('node/package.json'));
    const executable = join(folder, 'bin', windows ? 'node.exe' : 'node');
    return existsSync(executable) ? executable : undefined;
  } catch {
    return undefined;
  }
}

/** Runs a script that calls `holdLifeline`, passes signals on to it and resolves with its exit code. */
export function relaunch(node, args) {
  const child = spawn(node, args, {
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
    env: { ...process.env, [LIFELINE]: '1' },
  });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    // A Windows console tells the child itself, and `kill` there would end it before it has closed.
    process.on(signal, () => windows || child.kill(signal));
  }
  return new Promise((resolve, reject) => {
    child.on('error', reject);
    child.on('exit', (code, signal) => resolve(code ?? 128 + constants.signals[signal]));
  });
}

/** Makes a relaunched process die with its launcher, as if they were one process, so that no orphan holds a project. */
export function holdLifeline() {
  if (!process.env[LIFELINE] || !process.send) return;
  delete process.env[LIFELINE];
  const die = () => process.kill(process.pid, 'SIGKILL');
  if (!process.connected) die();
  process.on('disconnect', die);
  process.channel.unref();
}
