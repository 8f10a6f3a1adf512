import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { ManualClock } from '../../../core/time/clock.ts';
import { menuTemplate } from '../../../main/desktop/menus.ts';
import { createStudioWindow } from '../../../main/desktop/studioWindow.ts';
import { scratchFolder } from '../../support/files.ts';
import { fakeElectron, prevented, willPress } from './fakeElectron.ts';

const ours = 'http://127.0.0.1:5000/';
const foreign = ['http://127.0.0.1:50001/', 'http://127.0.0.1:5000@example.test/', 'file:///a.html', 'about:blank', ''];
const menus = [{ label: 'Edit', groups: [[{ id: 'undo', label: 'Undo A&B', shortcut: 'Mod+Z' }]] }];

function open() {
  const electron = fakeElectron();
  const clock = new ManualClock();
  const studioWindow = createStudioWindow(electron, 'linux', clock);
  studioWindow.load(ours);
  const from = (url, parent = null) => ({ sender: electron.contents, senderFrame: { url, parent } });
  return { ...electron, ...studioWindow, clock, from, chooseFile: electron.ipcMain.handle.mock.lastCall[1] };
}

test('the window is sandboxed and stays on the running engine', () => {
  const { BrowserWindow, contents, load } = open();
  expect(BrowserWindow.mock.lastCall[0].webPreferences).toMatchObject({ sandbox: true, contextIsolation: true });
  expect(contents.setWindowOpenHandler.mock.lastCall[0]({ url: ours })).toEqual({ action: 'deny' });
  expect(prevented(contents, 'will-attach-webview')).toBe(true);
  expect(prevented(contents, 'will-frame-navigate', { url: ours })).toBe(false);
  for (const url of foreign) {
    expect(prevented(contents, 'will-frame-navigate', { url })).toBe(true);
    expect(prevented(contents, 'will-redirect', { url })).toBe(true);
  }
  load('http://127.0.0.1:6000/');
  expect(prevented(contents, 'will-frame-navigate', { url: ours })).toBe(true);
});

test.each([
  ['pointerLock', ours, true],
  ['fullscreen', ours, true],
  ['clipboard-sanitized-write', ours, true],
  ['clipboard-read', ours, false],
  ['media', ours, false],
  ['hid', ours, false],
  ['fullscreen', foreign[0], false],
])('permission %s for %s: %s', (permission, url, granted) => {
  const { contents } = open();
  const answer = vi.fn();
  contents.session.setPermissionRequestHandler.mock.lastCall[0](contents, permission, answer, { requestingUrl: url });
  expect(answer).toHaveBeenCalledExactlyOnceWith(granted);
  expect(contents.session.setPermissionCheckHandler.mock.lastCall[0](contents, permission, url)).toBe(granted);
});

test('only the top frame of our page is heard', () => {
  const { ipcMain, Menu, contents, from, chooseFile } = open();
  Menu.setApplicationMenu.mockClear();
  const others = [from(ours, {}), { ...from(ours), sender: {} }, { ...from(ours), senderFrame: null }];
  for (const event of [...foreign.map((url) => from(url)), ...others]) {
    ipcMain.emit('setMenus', event, menus);
    expect(chooseFile(event, { mode: 'open' })).toBeNull();
  }
  expect(Menu.setApplicationMenu).not.toHaveBeenCalled();

  ipcMain.emit('setMenus', from(ours), menus);
  const [undo] = Menu.setApplicationMenu.mock.lastCall[0][0].submenu;
  expect(undo).toMatchObject({ label: 'Undo A&&B', accelerator: 'CmdOrCtrl+Z', registerAccelerator: false });
  undo.click(undo, undefined, {});
  expect(contents.send).toHaveBeenCalledExactlyOnceWith('menu', 'undo');
});

test('on macOS a key never chooses an entry a second time, and text fields keep their keys', () => {
  const actions = { choose: vi.fn(), editText: vi.fn() };
  const { submenu } = menuTemplate(menus, 'darwin', actions).find((menu) => menu.label === 'Edit');
  submenu[0].click(submenu[0], undefined, { triggeredByAccelerator: true });
  expect(actions.choose).not.toHaveBeenCalled();
  expect(actions.editText).toHaveBeenCalledExactlyOnceWith('undo');
  expect(submenu).toContainEqual({ role: 'paste' });
});

test('a saved name gets its extension, and replaces a file of that name only if the user agrees', async () => {
  const filePath = join(scratchFolder(), 'camera');
  const { dialog, from, chooseFile } = open();
  const save = () => chooseFile(from(ours), { mode: 'save', filters: [{ name: 'Nuke', extensions: ['chan'] }] });
  dialog.showSaveDialog.mockResolvedValue({ canceled: false, filePath });
  expect(await save()).toBe(`${filePath}.chan`);
  writeFileSync(`${filePath}.chan`, '');
  willPress({ dialog }, 'Cancel');
  expect(await save()).toBeNull();
  willPress({ dialog }, 'Replace');
  expect(await save()).toBe(`${filePath}.chan`);
  dialog.showSaveDialog.mockResolvedValue({ canceled: true, filePath: '' });
  expect(await save()).toBeNull();
});

test('a crashed page is reloaded, and asks first once it keeps crashing', async () => {
  const { contents, window, dialog, clock } = open();
  willPress({ dialog }, 'Reload');
  for (let crash = 0; crash < 4; crash++) contents.emit('render-process-gone', {}, { reason: 'oom' });
  clock.advance(0);
  expect(window.loadURL).toHaveBeenCalledTimes(4);
  await expect.poll(() => window.loadURL.mock.calls).toEqual(Array(5).fill([ours]));
});
