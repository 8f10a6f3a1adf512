import { expect, test } from './studio.ts';

test.use({ stageDrawn: false });

test('opens an example, applies and saves a preset, and merges the demo camera', async ({ page, backlot }) => {
  await backlot.open();
  const demo = (await backlot.run('GetStudio')).project;
  await page.getByRole('button', { name: 'Examples…' }).click();
  await expect(page.getByText('Needs a 3D mouse')).toBeVisible();
  await page.getByRole('button', { name: 'Open with simulator: Trigger Zoom' }).click();
  await expect(page.getByRole('dialog')).toBeHidden();

  await backlot.menu('Panels', 'Presets');
  const panel = backlot.panel('Presets');
  await panel.getByLabel('Search presets').fill('triangle');
  await panel.getByRole('button', { name: 'Apply', exact: true }).click();
  await expect
    .poll(async () => (await backlot.run('ListTraits')).map(({ name }) => name))
    .toEqual(['Camera.ZoomFactor', 'Key light.Intensity']);
  await panel.getByLabel('Search presets').fill('');
  await panel.getByRole('button', { name: 'Save preset…' }).click();
  await page.getByRole('dialog').getByLabel('Name', { exact: true }).fill('My dimmer');
  await page.keyboard.press('Enter');
  await panel.getByRole('option', { name: 'My dimmer' }).click();

  await backlot.menu('File', 'Merge Project…');
  await page.getByRole('dialog').getByRole('textbox').last().fill(demo);
  await page.getByRole('button', { name: 'Choose' }).click();
  await page.getByRole('checkbox', { name: 'Camera', exact: true }).check();
  await page.getByRole('button', { name: 'Merge', exact: true }).click();
  await expect(page.getByText('Merged 2 items')).toBeVisible();
});
