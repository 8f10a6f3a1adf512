import { expect, test } from './studio.ts';

test.use({ stageDrawn: false });

const TRAIT = 'ItemMotion:Camera';

test('a stretch of a rehearsal is kept from the strip, and then punched into', async ({ page, backlot }) => {
  await backlot.open();
  await backlot.run('LiveRate', 2);
  await backlot.run('LastFrame', 30);
  await page.getByRole('tab', { name: 'Keep and Punch' }).click();
  await expect(page.getByText('Nothing to keep yet')).toBeVisible();
  await backlot.run('ApplyPreset', 'Handheld Camera', 'Camera', await backlot.run('AddSimulator', 'moveme'));
  await backlot.run('Wait', 3);

  const { x, y, width } = await page.getByTestId('rehearsal-strip').boundingBox();
  await page.mouse.move(x + width * 0.93, y + 40);
  await page.mouse.down();
  await page.mouse.move(x + width - 1, y + 40, { steps: 2 });
  await page.mouse.up();
  await page.getByRole('button', { name: /Keep these/ }).click();
  await expect(page.getByText(/Kept \d+\.\d s as take 1 \/ A \/ 1\./)).toBeVisible();

  const punch = page.getByRole('group', { name: 'Punch in' });
  await expect(punch).toContainText('Makes a new version of take 1,');
  await punch.getByLabel('In frame').fill('15');
  await punch.getByRole('button', { name: 'Position' }).click();
  await punch.getByRole('button', { name: 'Punch in' }).click();
  await expect
    .poll(() => backlot.run('ListTakes', TRAIT))
    .toMatchObject([{ number: 1 }, { number: 2 }, { chosen: true, note: 'Take 1 with take 2 punched in' }]);
  await expect(page.getByTestId('take-bar')).toContainText('Take 1 / A / 1.1');
});
