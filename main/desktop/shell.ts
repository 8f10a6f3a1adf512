import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type * as Electron from 'electron';
import type { Clock } from '../../core/time/clock.ts';
import { packageRoot } from '../base/paths.ts';
import type { Dialogs } from './dialogs.ts';
import { EngineSupervisor } from './engineSupervisor.ts';
import { toLaunchArguments } from './launchArguments.ts';
import type { StudioOptions } from './messages.ts';
import { createStudioWindow, type WindowModules } from './studioWindow.ts';

type ShellModules = WindowModules & Pick<typeof Electron, 'app' | 'powerSaveBlocker' | 'utilityProcess'>;

/** The life of the desktop application. Call it before Electron is ready. */
export async function runShell(
  electron: ShellModules,
  { project, configDir }: StudioOptions,
  platform: string,
  clock: Clock,
): Promise<void> {
  const { app } = electron;
  if (configDir) {
    // The single-instance lock lives here too, so separate settings make a separate studio.
    const userData = join(configDir, 'desktop');
    mkdirSync(userData, { recursive: true });
    app.setPath('userData', userData);
  }
  if (!app.requestSingleInstanceLock({ project })) return app.quit();
  app.enableSandbox();

  // macOS delivers a double-clicked file as an event, at launch even before `ready`.
  let openRequested = (path?: string): void => void (project = path ?? project);
  app.on('open-file', (event, path) => {
    event.preventDefault();
    openRequested(path);
  });
  app.on('second-instance', (_event, _args, _folder, data) => openRequested((data as StudioOptions | null)?.project));
  await app.whenReady();

  const { window, dialogs, load } = createStudioWindow(electron, platform, clock);
  const engine = new EngineSupervisor(
    (project) =>
      electron.utilityProcess.fork(
        join(packageRoot, 'dist', 'engineProcess.js'),
        toLaunchArguments({ project, configDir }),
        // A packaged application's native libraries are signed with it; those from npm are not.
        { serviceName: 'Backlot engine', allowLoadingUnsignedLibraries: !app.isPackaged },
      ),
    clock,
  );
  engine.ready.on(load);
  engine.refused.on((cause) => void dialogs.showRefusal(cause));
  engine.failed.on((cause) => {
    void dialogs.askAfterFailure(cause).then((next) => {
      if (next) engine.open(next.project);
      // A double-click may have opened a project behind the dialog.
      else if (!engine.running) app.quit();
    });
  });
  stayAwakeWhileRecording(electron.powerSaveBlocker, engine);
  closeEngineBeforeQuitting(app, window, dialogs, engine);

  openRequested = (path) => {
    if (window.isMinimized()) window.restore();
    window.focus();
    if (path) engine.open(path);
  };
  engine.open(project);
}

function stayAwakeWhileRecording(blocker: Electron.PowerSaveBlocker, engine: EngineSupervisor): void {
  let id: number | undefined;
  engine.recordingChanged.on((recording) => {
    if (id !== undefined) blocker.stop(id);
    // A performer touches neither mouse nor keys, and still needs the screen.
    id = recording ? blocker.start('prevent-display-sleep') : undefined;
  });
}

function closeEngineBeforeQuitting(
  app: Electron.App,
  window: Electron.BrowserWindow,
  dialogs: Dialogs,
  engine: EngineSupervisor,
): void {
  let state: 'open' | 'closing' | 'closed' = 'open';

  async function quit(): Promise<void> {
    state = 'closing';
    if (engine.recording && !(await dialogs.confirmQuitWhileRecording())) {
      state = 'open';
      return;
    }
    window.hide();
    await engine.close();
    state = 'closed';
    app.quit();
  }

  function intercept(event: Electron.Event): void {
    if (state === 'closed') return;
    event.preventDefault();
    if (state === 'open') void quit();
  }
  app.on('before-quit', intercept);
  window.on('close', intercept);
}
