import { join } from 'node:path';
import type * as Electron from 'electron';
import { messageOf } from '../../core/base/errors.ts';
import type { DesktopChannel, FileRequest, MenuSpec } from '../../core/protocol/desktop.ts';
import type { Clock } from '../../core/time/clock.ts';
import { packageRoot } from '../base/paths.ts';
import { Dialogs } from './dialogs.ts';
import { menuTemplate } from './menus.ts';
import { restartLimit } from './restartLimit.ts';
import { PageGuard } from './security.ts';

export type WindowModules = Pick<typeof Electron, 'BrowserWindow' | 'Menu' | 'dialog' | 'ipcMain'>;

export interface StudioWindow {
  window: Electron.BrowserWindow;
  dialogs: Dialogs;
  load(url: string): void;
}

/** The one sandboxed window, with the shell's end of the preload bridge. */
export function createStudioWindow(electron: WindowModules, platform: string, clock: Clock): StudioWindow {
  const window = new electron.BrowserWindow({
    title: 'Backlot',
    width: 1440,
    height: 900,
    minWidth: 960,
    minHeight: 600,
    backgroundColor: '#16181c',
    icon: join(packageRoot, 'packaging', 'icon.png'),
    webPreferences: {
      preload: join(packageRoot, 'dist', 'preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      // The performer watches the viewport while another program has the focus.
      backgroundThrottling: false,
      // The spelling checker would download dictionaries.
      spellcheck: false,
    },
  });
  const contents = window.webContents;
  const guard = new PageGuard(contents);
  const dialogs = new Dialogs(electron.dialog, window);

  function setMenus(menus: MenuSpec[]): void {
    const template = menuTemplate(menus, platform, {
      choose: (id) => contents.send('menu' satisfies DesktopChannel, id),
      editText: (action) => contents[action](),
    });
    electron.Menu.setApplicationMenu(electron.Menu.buildFromTemplate(template));
  }
  setMenus([]);
  electron.ipcMain.on('setMenus' satisfies DesktopChannel, (event, menus: MenuSpec[]) => {
    if (guard.accepts(event)) setMenus(menus);
  });
  electron.ipcMain.handle('chooseFile' satisfies DesktopChannel, (event, request: FileRequest) =>
    guard.accepts(event) ? dialogs.chooseFile(request) : null,
  );

  let address: string | undefined;
  function load(url = address): void {
    if (!url || window.isDestroyed()) return;
    address = url;
    guard.trust(url);
    // A load fails when the engine has just stopped, and its restart brings the next address.
    window.loadURL(url).catch((error: unknown) => console.error(messageOf(error).replace(url, 'the studio')));
  }

  const mayReload = restartLimit(clock);
  contents.on('render-process-gone', (_event, { reason }) => {
    if (reason === 'clean-exit') return;
    // Chromium must finish with the dead page before it is given another.
    if (mayReload()) clock.after(0, load);
    else void dialogs.confirmReload(reason).then(() => load());
  });

  return { window, dialogs, load };
}
