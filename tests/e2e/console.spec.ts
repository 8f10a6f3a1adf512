import { expect, test } from './studio.ts';

test.use({ stageDrawn: false });

test('types commands, uses the palette, and keeps history and keys across a restart', async ({ page, backlot }) => {
  const { keyboard } = page;
  const frame = async () => (await backlot.run('GetStudio')).frame;
  await backlot.open();
  await page.getByRole('tab', { name: 'Viewport' }).locator('.dv-default-tab-action').click();
  await backlot.menu('Panels', 'Console');
  const line = backlot.panel('Console').getByLabel('Command line');
  await line.fill('selectbyn');
  await line.press('Tab');
  await keyboard.type('key');
  await line.press('Tab');
  await expect(line).toHaveValue('SelectByName "Key light" ');
  await line.press('Enter');
  await line.fill('GoToFram 3');
  await line.press('Enter');
  await expect(page.locator('[data-kind=error]')).toContainText('Did you mean "GoToFrame"?');

  await keyboard.press('Control+k');
  await keyboard.type('GetItem');
  await keyboard.press('Enter');
  await expect(page.getByRole('dialog').getByLabel('Command line')).toBeFocused();
  await keyboard.press('Enter');
  await expect(page.getByLabel('Result')).toContainText('"name":"Key light"');
  await keyboard.press('Escape');

  await backlot.menu('Edit', 'Keyboard Shortcuts…');
  await page.getByRole('dialog').getByLabel('Command line').fill('GoToFrame 42');
  await keyboard.press('Enter');
  await keyboard.press('Control+e');
  await expect(page.getByText('Taken by GoToFrame 42')).toBeVisible();
  await page.getByRole('button', { name: 'Key for Undo: ' }).click();
  await keyboard.press('F8');
  await expect.poll(() => backlot.run('GetViewState', 'shortcuts')).toMatchObject({ keys: { 'edit.undo': 'F8' } });

  await backlot.quit();
  await backlot.open();
  await line.press('ArrowUp');
  await line.press('ArrowUp');
  await expect(line).toHaveValue('GoToFram 3');
  await keyboard.press('Control+e');
  await expect.poll(frame).toBe(42);
  await page.getByRole('button', { name: 'Multi-line' }).click();
  await line.fill('ListCommands\nGoToFrame 7');
  await line.press('Control+Enter');
  await expect.poll(frame).toBe(7);
  await expect(page.getByRole('log')).toContainText('GoToFrame 7');
  await page.getByRole('navigation', { name: 'Menus' }).getByRole('button', { name: 'Edit' }).click();
  await expect(page.getByRole('menuitem', { name: 'Undo' })).toContainText('F8');
});
