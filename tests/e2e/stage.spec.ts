import { join } from 'node:path';
import { expect, test } from './studio.ts';

test.use({ stageDrawn: false });

test('items are added, parented, scrubbed, keyed and deleted', async ({ backlot, page }) => {
  await backlot.open(join(backlot.folder, 'empty.backlot'));
  const properties = backlot.panel('Properties');
  const field = (name) => properties.getByRole('textbox', { name, exact: true });
  const row = (name) => page.getByRole('treeitem', { name, exact: true });
  await properties.getByRole('button', { name: 'Show Outliner' }).click();
  await expect(page.getByText('The stage is empty')).toBeVisible();

  await backlot.menu('Add', 'Null');
  await field('Position X').fill('2,5');
  await page.keyboard.press('Enter');
  await backlot.menu('Add', 'Spot Light');
  await row('Spot Light').dragTo(row('Null'));
  await expect(row('Spot Light')).toHaveAttribute('aria-level', '2');
  await expect(field('Position X')).toHaveValue('-2.5');

  const label = await properties.getByText('Position Y').boundingBox();
  await page.mouse.move(label.x + 5, label.y + 5);
  await page.mouse.down();
  await page.mouse.move(label.x + 55, label.y + 5, { steps: 3 });
  await page.mouse.up();
  await expect(field('Position Y')).toHaveValue('0.5');
  await backlot.run('Undo');
  await expect(field('Position Y')).toHaveValue('0');

  await page.keyboard.press('k');
  await expect(properties.getByRole('button', { name: 'Key Position X' })).toHaveAttribute('aria-pressed', 'true');
  await expect(page.locator('.key-mark')).toHaveCount(1);

  await properties.getByRole('button', { name: 'Make Position X a trait' }).click();
  await expect(backlot.panel('Node Graph')).toBeVisible();
  await page.keyboard.press('Delete');
  await row('Null').click();
  await page.keyboard.press('F2');
  await page.keyboard.type('Rig\n');
  await expect(row('Rig')).toBeVisible();
  await expect(row('Spot Light')).toBeVisible();
  await expect(page.getByRole('tree')).toBeFocused();
  await page.keyboard.press('Delete');
  await expect(page.getByText('The stage is empty')).toBeVisible();
});
