import { expect, test } from './studio.ts';

test.use({ stageDrawn: false });

const TRAIT = 'ItemMotion:Camera';

test('a take is previewed, trimmed and reshaped in the Curves panel', async ({ page, backlot }) => {
  const simulator = await backlot.start('simulate', 'moveme', '--port', '0');
  await backlot.open();
  await page.locator('.dv-tab', { hasText: 'Viewport' }).locator('.dv-default-tab-action').click();
  await page.getByText('Curves', { exact: true }).click();
  const panel = backlot.panel('Curves');
  const button = (name) => panel.getByRole('button', { name, exact: true });
  await expect(panel.getByText('No take to show')).toBeVisible();

  await backlot.run('AddManager', 'moveme', simulator.firstLine.address);
  await expect.poll(async () => (await backlot.run('ListDevices')).map(({ name }) => name)).toContain('PS3_Gem0');
  await backlot.run('EnableDevice', 'PS3_Gem0', 'on');
  await backlot.run('LinkTrack', 'PS3_Gem0', 'XYZ', TRAIT, 'Position');
  await backlot.run('LastFrame', 60);
  await backlot.run('OneShot', 'on');
  await backlot.run('Live', 'off');
  await backlot.run('RecordTake');
  await expect.poll(async () => (await backlot.run('GetStudio')).record).toBe(false);
  await backlot.run('Pause');
  await backlot.run('EnableDevice', 'PS3_Gem0', 'off');

  await button('Re-solve').click();
  await button('Keep').click();
  await expect(panel.getByText(`${TRAIT}, take 1 / A / 1.1`)).toBeVisible();

  const canvas = panel.getByRole('img', { name: /^Curves of/ });
  const { x, y, width, height } = await canvas.boundingBox();
  async function drag(from, to, level, rise = 0) {
    await page.mouse.move(x + width * from, y + level);
    await page.mouse.down();
    await page.mouse.move(x + width * to, y + level - rise, { steps: 2 });
    await page.mouse.up();
  }
  await drag(0.2, 0.8, height - 2);
  await button('Trim').click();
  await expect(panel.getByText('take 1 / A / 1.2 (trimmed)')).toBeVisible();
  expect((await backlot.run('ListTakes', TRAIT))[2].seconds).toBeCloseTo(1.3, 0);

  const valueAt = async (frame) =>
    (await backlot.run('GetCurves', TRAIT, frame, frame, 1)).channels['Position.Y'].min[0];
  await panel.getByLabel('Channel of the point').selectOption('Position.Y');
  for (const [label, text] of [
    ['At frame', '30'],
    ['Value', '9'],
  ]) {
    await panel.getByLabel(label).fill(text);
    await page.keyboard.press('Enter');
  }
  await expect.poll(() => valueAt(30)).toBe(9);
  await expect(panel.getByLabel('Value')).toHaveValue('9');

  // The peak is now at the top of the plot, once the new curves have arrived.
  await expect(canvas).toHaveAttribute('aria-busy', 'false');
  await canvas.hover({ position: { x: width / 2, y: 31 } });
  await expect(canvas).toHaveCSS('cursor', 'move');
  await drag(0.5, 0.5, 31, -40);
  await expect.poll(() => valueAt(30)).toBeLessThan(8.5);
  expect(await backlot.run('ListTakes', TRAIT)).toHaveLength(3);
});
