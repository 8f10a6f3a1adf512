import open from 'open';
import { messageOf } from '../../core/base/errors.ts';
import { untilStopped } from '../base/untilStopped.ts';
import { electronPackage } from '../desktop/binary.ts';
import { launchDesktop, type LaunchHost } from '../desktop/launch.ts';

export interface WindowOptions {
  project?: string;
  configDir?: string;
  browser: boolean;
}

interface WindowHost extends LaunchHost {
  platform: string;
  openBrowser(url: string): Promise<unknown>;
  untilStopped: typeof untilStopped;
}

const thisMachine = (): WindowHost => ({
  env: process.env,
  platform: process.platform,
  electronPackage: electronPackage(),
  say: (line) => console.log(line),
  openBrowser: open,
  untilStopped,
});

function hasDisplay({ env, platform }: WindowHost): boolean {
  if (platform === 'darwin' || platform === 'win32') return !env.SSH_CONNECTION;
  return Boolean(env.DISPLAY || env.WAYLAND_DISPLAY);
}

/** Shows the studio in the best window there is, and resolves when the studio has closed. */
export async function openWindow({ browser, ...options }: WindowOptions, host = thisMachine()): Promise<void> {
  const display = hasDisplay(host);
  if (display && !browser) {
    try {
      return await launchDesktop(options, host);
    } catch (error) {
      host.say(`${messageOf(error)}, so Backlot opens in your browser.`);
    }
  }
  const { serveStudio } = await import('../server/serve.ts');
  const studio = await serveStudio(options);
  const stopped = host.untilStopped(() => studio.close());
  host.say(`${display ? 'Backlot is at' : 'There is no display. Open Backlot in a browser at'} ${studio.windowUrl}`);
  host.say('Press Ctrl+C to quit.');
  if (display) await host.openBrowser(studio.windowUrl).catch(() => host.say('No browser opened. Use that address.'));
  await stopped;
}
