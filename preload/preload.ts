import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { DesktopBridge, DesktopChannel } from '../core/protocol/desktop.ts';

const bridge: DesktopBridge = {
  chooseFile: (request) => ipcRenderer.invoke('chooseFile' satisfies DesktopChannel, request),
  pathOfFile: (file) => webUtils.getPathForFile(file as File),
  setMenus: (menus) => ipcRenderer.send('setMenus' satisfies DesktopChannel, menus),
  onMenu(listener) {
    // The event stays on this side: it would hand the page `ipcRenderer` itself.
    const forward = (_event: unknown, id: string): void => listener(id);
    ipcRenderer.on('menu' satisfies DesktopChannel, forward);
    return () => void ipcRenderer.off('menu' satisfies DesktopChannel, forward);
  },
};

contextBridge.exposeInMainWorld('backlotDesktop', bridge);
