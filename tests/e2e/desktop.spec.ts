import { existsSync, mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { _electron, expect, test } from '@playwright/test';
import { installedElectron } from '../../main/desktop/binary.ts';
import { toLaunchArguments } from '../../main/desktop/launchArguments.ts';
import { chromiumArguments } from '../../scripts/chromium.js';

const executablePath = installedElectron();
const display = process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;

test.skip(
  !(executablePath && display) && !process.env.BACKLOT_REQUIRE_ELECTRON,
  'needs the Electron binary and a display',
);

test('the desktop window is sandboxed, has menus and dialogs, and outlives its engine', async () => {
  // Given no path, Playwright would download the binary.
  expect(executablePath).toBeDefined();
  const folder = test.info().outputPath();
  mkdirSync(folder, { recursive: true });
  const project = join(folder, 'shot.backlot');
  const app = await _electron.launch({
    executablePath,
    args: [
      resolve(import.meta.dirname, '../..'),
      ...toLaunchArguments({ project, configDir: join(folder, 'config') }),
      ...chromiumArguments,
    ],
  });
  try {
    const page = await app.firstWindow();
    await expect(page.getByTestId('studio-window')).toBeVisible();
    expect(existsSync(project)).toBe(true);
    expect(await page.evaluate('[typeof require, typeof process]')).toEqual(['undefined', 'undefined']);
    expect(await page.evaluate('Notification.requestPermission()')).toBe('denied');

    await page.evaluate(`
      backlotDesktop.onMenu((id) => (window.chosen = id));
      backlotDesktop.setMenus([{ label: 'Probe', groups: [[{ id: 'probe', label: 'Probe' }]] }]);`);
    await expect
      .poll(async () => {
        await app.evaluate(({ Menu }) => {
          const menu = Menu.getApplicationMenu().items.find((item) => item.label === 'Probe');
          menu?.submenu.items[0].click({});
        });
        return page.evaluate('window.chosen');
      })
      .toBe('probe');

    // Playwright cannot operate a native dialog.
    const typed = join(folder, 'camera');
    await app.evaluate(({ dialog }, filePath) => {
      dialog.showSaveDialog = async () => ({ canceled: false, filePath });
    }, typed);
    const request = {
      mode: 'save',
      title: 'Export',
      action: 'Export',
      filters: [{ name: 'Nuke', extensions: ['chan'] }],
    };
    expect(await page.evaluate((request) => backlotDesktop.chooseFile(request), request)).toBe(`${typed}.chan`);

    const reloaded = page.waitForEvent('load');
    await app.evaluate(({ app }) => {
      process.kill(app.getAppMetrics().find((child) => child.name === 'Backlot engine').pid, 'SIGKILL');
    });
    await reloaded;
    await expect(page.getByTestId('studio-window')).toBeVisible();
  } finally {
    await app.close();
  }
});
