import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { messageOf, UserError } from '../../core/base/errors.ts';
import { packageRoot } from '../base/paths.ts';
import { systemClock } from '../base/systemClock.ts';
import { downloadElectron, installedElectron } from './binary.ts';
import { toLaunchArguments } from './launchArguments.ts';
import type { StudioOptions } from './messages.ts';

const DOWNLOAD_SECONDS = 180;
const START_SECONDS = 30;
const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export interface LaunchHost {
  env: NodeJS.ProcessEnv;
  /** The folder of the `electron` package, if that is installed. */
  electronPackage: string | undefined;
  say(line: string): void;
}

/** Runs the desktop application until it quits. Rejects with the cause if it cannot be had or does not start. */
export async function launchDesktop(options: StudioOptions, host: LaunchHost): Promise<void> {
  const executable = await obtainElectron(host);
  // Terminals inside other Electron applications set this, and it would turn ours into plain Node.
  const { ELECTRON_RUN_AS_NODE, ...env } = host.env;
  const child = spawn(executable, [packageRoot, ...toLaunchArguments(options)], {
    env,
    stdio: ['ignore', 'inherit', 'pipe'],
  });
  const started = systemClock.now();
  let log = '';
  child.stderr.setEncoding('utf8').on('data', (text: string) => (log = (log + text).slice(-2000)));

  let stopped = false;
  const stop = (): void => {
    // Chromium takes a second signal as an order to die, and `kill` on Windows gives it no time at all.
    if (!stopped && process.platform !== 'win32') child.kill();
    stopped = true;
  };
  for (const signal of STOP_SIGNALS) process.on(signal, stop);
  try {
    const [code, signal] = await once(child, 'close');
    if (code !== 0 && !stopped) throw new Error(log.trim().split(/\r?\n/).at(-1) || (signal ?? `exit code ${code}`));
  } catch (error) {
    if (systemClock.now() - started < START_SECONDS)
      throw new UserError(`Electron could not run (${messageOf(error)})`);
    host.say(`The desktop window stopped (${messageOf(error)}).`);
    process.exitCode = 1;
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, stop);
  }
}

async function obtainElectron({ electronPackage, env, say }: LaunchHost): Promise<string> {
  if (!electronPackage) throw new UserError('The "electron" package is not installed');
  const installed = installedElectron(electronPackage, env);
  if (installed) return installed;
  // A download that fails at once needs no announcement.
  const cancel = systemClock.after(3, () => say('Downloading Electron for the desktop window. This happens once.'));
  return downloadElectron(electronPackage, env, DOWNLOAD_SECONDS).finally(cancel);
}
