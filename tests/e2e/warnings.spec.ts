import { expect, test } from './studio.ts';

test('the window warns of a dead device before a take, and of a cut one before an export', async ({
  page,
  backlot,
}) => {
  await backlot.open();
  await page.getByRole('tab', { name: 'Viewport' }).locator('.dv-default-tab-action').click();
  const device = await backlot.run('AddSimulator', 'moveme');
  await backlot.run('ApplyPreset', 'Handheld Camera', 'Camera', device);
  await backlot.run('EnableDevice', device, 'off');
  await backlot.run('RunLines', 'LiveRate 2\nFramesPerSecond 24\nLastFrame 24');
  const [dialog, timeline, studio] = [page.getByRole('dialog'), backlot.panel('Timeline'), backlot.panel('Studio')];
  await expect(studio.getByText('no signal')).toBeVisible();
  await timeline.getByRole('button', { name: 'Record take' }).click();
  await expect(dialog).toContainText(`"${device}" is switched off`);
  expect(await backlot.run('ListPasses')).toEqual([]);
  await backlot.run('EnableDevice', device, 'on');
  await expect(studio.getByText('no signal')).toBeHidden();
  await dialog.getByRole('button', { name: 'Record', exact: true }).click();
  await expect.poll(() => backlot.run('ListPasses')).toHaveLength(1);
  await expect.poll(() => backlot.run('GetStudio')).toMatchObject({ recording: false });

  await timeline.getByLabel('FPS').fill('60');
  await page.keyboard.press('Enter');
  await expect(timeline.getByLabel('End')).toHaveValue('60');

  await backlot.run('LastFrame', 24);
  await backlot.menu('File', 'Export…');
  const warnings = dialog.getByRole('region', { name: 'Warnings' });
  await expect(warnings).toContainText('is cut to 0.4 s of its 1 s');
  await warnings.getByRole('button', { name: 'Export the whole take' }).click();
  await expect(dialog.getByRole('listitem')).toContainText('frames 0 to 60');
  await expect(dialog).not.toContainText('is cut');
  await dialog.getByRole('combobox', { name: 'Range' }).selectOption('timeline');
  await expect(warnings).toContainText('is cut');
  await dialog.getByRole('button', { name: 'Export', exact: true }).click();
  await expect(dialog.getByRole('status')).toContainText('Exported 25 frames');
  await expect(warnings).toContainText('is cut');
  await dialog.getByRole('button', { name: 'Close' }).click();

  await backlot.menu('File', 'Render Review Copy…');
  await expect(warnings).toContainText('is cut');
  await dialog.getByRole('combobox', { name: 'Takes' }).selectOption({ label: 'Take 1 / A / 1 · 1.0 s' });
  await expect(dialog).not.toContainText('is cut');
  await dialog.getByRole('button', { name: 'Render' }).waitFor();
  await dialog.getByRole('button', { name: 'Cancel' }).click();
  await backlot.run('RenameDevice', device, 'A cam');
  await page
    .getByRole('button', { name: /Open the graph of/ })
    .first()
    .click();
  await page.getByText('now A cam').waitFor();
});
