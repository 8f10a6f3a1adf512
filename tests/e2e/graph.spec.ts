import { dragWire } from './graphGestures.ts';
import { expect, test } from './studio.ts';

const TRAIT = 'ItemMotion:Camera';

test('a graph is edited by mouse and keyboard, and a refusal gives its reason', async ({ page, backlot }) => {
  await backlot.open();
  await backlot.run('AddNode', TRAIT, 'Vector', 100, 0);
  await backlot.run('AddNode', TRAIT, 'Split', -200, 0);
  await page.getByRole('tab', { name: 'Node Graph' }).click();
  const socket = (name) => page.getByRole('button', { name, exact: true });
  const position = async () => (await backlot.run('GetItem', 'Camera')).position;

  await page.getByLabel('Y of Vector1', { exact: true }).fill('2,5');
  await page.keyboard.press('Enter');
  await dragWire(page, 'Output Vector of Vector1', 'Input Position of Target');
  expect(await position()).toEqual([0, 2.5, 0]);
  await expect(page.getByLabel('Target', { exact: true })).toContainText('0.00  2.50  0.00');

  await socket('Output X of Split1').press('Enter');
  await socket('Input X of Vector1').press('Enter');
  await socket('Output Vector of Vector1').click();
  await socket('Input Vector of Split1').click();
  await expect(page.getByRole('alert').filter({ hasText: 'would close a loop' })).toBeVisible();

  await page.getByLabel('Vector1', { exact: true }).locator('header').click();
  await page.keyboard.press('Delete');
  await expect.poll(position).toEqual([0, 0, -1.5]);
  await backlot.menu('Edit', 'Undo');
  await expect.poll(position).toEqual([0, 2.5, 0]);
  expect((await backlot.run('GetGraph', TRAIT)).wires).toHaveLength(2);
});
