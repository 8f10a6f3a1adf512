// The entry of Electron's main process.
import electron from 'electron';
import { messageOf } from '../../core/base/errors.ts';
import { systemClock } from '../base/systemClock.ts';
import { fromLaunchArguments } from './launchArguments.ts';
import { runShell } from './shell.ts';

// Not awaited: Electron becomes ready only once this module has finished loading.
runShell(electron, fromLaunchArguments(process.argv.slice(1)), process.platform, systemClock).catch(
  (error: unknown) => {
    electron.dialog.showErrorBox('Backlot cannot start', messageOf(error));
    electron.app.exit(1);
  },
);
