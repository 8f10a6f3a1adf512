/** Runs the built `backlot` as a child process. Free of any test runner, so that browser tests can use it too. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';

const launcher = resolve(import.meta.dirname, '../../bin/backlot.js');

function launch(args, options) {
  const child = spawn(process.execPath, [launcher, ...args], { stdio: ['ignore', 'pipe', 'pipe'], ...options });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  return { child, output, ended: once(child, 'close').then(([code]) => ({ code, ...output })) };
}

/** Runs a call to its end: `{code, stdout, stderr}`. `options` are those of `spawn`, such as `cwd`. */
export function runCli(args, options = {}) {
  return launch(args, { timeout: 50_000, killSignal: 'SIGKILL', ...options }).ended;
}

/**
 * Starts a call that keeps running, such as `serve`, and resolves once it has printed its first line. The caller must
 * end it: `stop` asks politely and `kill` does not. Both resolve as `runCli` does, and may be called again.
 */
export async function startCli(args, options = {}) {
  const { child, output, ended } = launch(args, options);
  const end = (signal) => {
    child.kill(signal);
    return ended;
  };
  try {
    const line = await new Promise((printed, reject) => {
      child.stdout.on('data', () => output.stdout.includes('\n') && printed(output.stdout.split('\n')[0]));
      ended.then(({ code, stderr }) => reject(new Error(`backlot ${args[0]} ended with ${code}: ${stderr}`)), reject);
    });
    return {
      firstLine: JSON.parse(line),
      pid: child.pid,
      output,
      stop: () => end('SIGTERM'),
      kill: () => end('SIGKILL'),
    };
  } catch (error) {
    await end('SIGKILL');
    throw error;
  }
}

/** Runs a command in a served studio, given its `{url, token}`. Rejects with the command's message. */
export async function callStudio({ url, token }, method, ...params) {
  const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method, params });
  const response = await fetch(`${url}/rpc`, { method: 'POST', headers: { Authorization: `Bearer ${token}` }, body });
  const { result, error } = await response.json();
  if (error) throw new Error(error.message);
  return result;
}
