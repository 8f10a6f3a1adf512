import { EventEmitter } from 'node:events';
import { vi } from 'vitest';

export const emitter = (members) => Object.assign(new EventEmitter(), members);

/** Emits a cancellable event and says whether a listener cancelled it. */
export function prevented(target, name, details = {}, ...args) {
  const preventDefault = vi.fn();
  target.emit(name, { ...details, preventDefault }, ...args);
  return preventDefault.mock.calls.length > 0;
}

/** Stand-ins for the Electron objects that the shell is given. `fork` makes the utility process. */
export function fakeElectron(fork = () => emitter({ postMessage: vi.fn(), kill: vi.fn() })) {
  const contents = emitter({
    send: vi.fn(),
    setWindowOpenHandler: vi.fn(),
    session: { setPermissionRequestHandler: vi.fn(), setPermissionCheckHandler: vi.fn() },
  });
  const window = emitter({
    webContents: contents,
    loadURL: vi.fn(async () => {}),
    isDestroyed: () => false,
    isMinimized: () => true,
    restore: vi.fn(),
    focus: vi.fn(),
    hide: vi.fn(),
  });
  const app = emitter({
    exited: false,
    setPath: vi.fn(),
    enableSandbox: vi.fn(),
    requestSingleInstanceLock: vi.fn(() => true),
    whenReady: async () => {},
    quit() {
      app.exited = !prevented(app, 'before-quit') && !prevented(window, 'close');
    },
  });
  const awake = new Set();
  return {
    app,
    window,
    contents,
    awake,
    BrowserWindow: vi.fn(function () {
      return window;
    }),
    Menu: { buildFromTemplate: (template) => template, setApplicationMenu: vi.fn() },
    dialog: { showMessageBox: vi.fn(), showOpenDialog: vi.fn(), showSaveDialog: vi.fn() },
    ipcMain: emitter({ handle: vi.fn() }),
    powerSaveBlocker: { start: () => (awake.add(0), 0), stop: (id) => awake.delete(id) },
    utilityProcess: { fork: vi.fn(fork) },
  };
}

/** Makes the next message box answer with the button of this label. */
export function willPress(electron, label) {
  electron.dialog.showMessageBox.mockImplementationOnce(async (_window, { buttons }) => ({
    response: buttons.indexOf(label),
  }));
}
