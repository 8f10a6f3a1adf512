import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './studio.ts';

test.use({ stageDrawn: false });

test('the dialog shows its files, writes them and keeps its options', async ({ page, backlot }) => {
  await backlot.open();
  await backlot.menu('File', 'Export…');
  const dialog = page.getByRole('dialog');
  await dialog.getByLabel('File name').fill('{item}.chan');
  await dialog.getByLabel('Frame rate').fill('fast');
  await expect(dialog.getByRole('alert')).toContainText('A frame rate is');
  await dialog.getByLabel('Frame rate').fill('23.976');
  await dialog.getByRole('combobox', { name: 'Range' }).selectOption('given');
  for (const name of ['Camera', 'eye origin']) await dialog.getByRole('option', { name, exact: true }).click();
  await expect(dialog.getByRole('listitem')).toHaveText([/^Camera\.chan/, /^eye origin\.chan/]);
  await dialog.getByRole('button', { name: 'Export' }).click();
  await expect(dialog.getByText(/ZXY at 23.976 fps/).first()).toBeVisible();
  expect(existsSync(join(backlot.folder, 'eye origin.chan'))).toBe(true);
  await dialog.getByRole('button', { name: 'Close' }).click();

  await backlot.menu('File', 'Export…');
  await expect(dialog.getByRole('button', { name: 'Export and replace 2' })).toBeEnabled();
  await expect.poll(() => backlot.run('GetViewState', 'export')).toMatchObject({ rate: '23.976' });
});
