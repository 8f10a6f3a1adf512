import { expect, test } from './studio.ts';

test('a click selects, and a drag of a handle is one step of Undo', async ({ backlot, page }) => {
  await backlot.open(`${backlot.folder}/empty.backlot`);
  await backlot.run('AddNull', 'Rig');
  await backlot.run('Rotation', 90, 0, 0);
  await backlot.run('Scale', 2, 2, 2);
  await backlot.run('AddMesh', 'box', 'Crate');
  await backlot.run('ParentItem', 'Rig');
  const { selection } = await backlot.run('GetStudio');
  const selected = async () => (await backlot.run('GetStudio')).selection;
  const crate = () => backlot.run('GetItem', 'Crate');
  const drawn = () =>
    page.evaluate(async () => {
      for (let frame = 0; frame < 20; frame++) await new Promise(requestAnimationFrame);
    });
  await drawn();
  await backlot.panel('Viewport').getByRole('button', { name: 'Frame all' }).click();
  const canvas = page.getByTestId('viewport-canvas');
  const box = await canvas.boundingBox();
  const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];

  await canvas.click({ position: { x: 5, y: 5 } });
  await expect.poll(selected).toEqual([]);
  await canvas.click();
  await expect.poll(selected).toEqual(selection);

  // The Y handle points up from the middle of the view.
  const dragUp = async () => {
    await drawn();
    await page.mouse.move(x, y - box.height * 0.14);
    await page.mouse.down();
    await page.mouse.move(x + 30, y - box.height * 0.3, { steps: 4 });
  };
  await dragUp();
  await page.mouse.up();
  await expect.poll(async () => (await crate()).position[1]).toBeGreaterThan(0.1);
  expect((await crate()).position).toEqual([0, expect.any(Number), 0]);
  await page.keyboard.press('ControlOrMeta+z');
  await expect.poll(async () => (await crate()).position).toEqual([0, 0, 0]);

  await page.keyboard.press('r');
  await dragUp();
  await expect.poll(async () => (await crate()).scale[1]).toBeGreaterThan(1.5);
  await page.keyboard.press('Escape');
  await page.mouse.up();
  await expect.poll(async () => (await crate()).scale).toEqual([1, 1, 1]);

  await backlot.run('ShowHandles');
  await expect(backlot.panel('Viewport').getByRole('button', { name: 'Handles' })).toHaveAttribute(
    'aria-pressed',
    'false',
  );
});
