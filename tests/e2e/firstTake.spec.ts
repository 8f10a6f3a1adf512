import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { dragWire } from './graphGestures.ts';
import { expect, test } from './studio.ts';

/** Resolves once an element's text has changed. */
async function expectToChange(locator) {
  await expect(locator).toHaveText(/\d/);
  await expect(locator).not.toHaveText(await locator.textContent());
}

test('a camera move is performed, recorded, reopened, played and exported, by clicks', async ({ page, backlot }) => {
  const simulator = await backlot.start('simulate', 'moveme', '--port', '0');
  await backlot.open();
  expect(await backlot.run('ListItems')).toContainEqual({ name: 'Camera', type: 'camera', parent: 'eye origin' });
  const devices = backlot.panel('Device Manager');
  const timeline = backlot.panel('Timeline');
  const value = backlot.panel('Studio').getByTestId('trait-value');
  const frame = timeline.getByTestId('frame');

  await test.step('add a console and watch a gem', async () => {
    await devices.getByRole('button', { name: 'Add', exact: true }).click();
    await page.getByRole('menuitem', { name: 'Move.me…' }).click();
    await page.getByLabel('Console address').fill(simulator.firstLine.address);
    await page.getByRole('dialog').getByRole('button', { name: 'Add' }).click();
    await devices.getByRole('switch', { name: 'Enable PS3_Gem0' }).click();
    await expectToChange(devices.getByTestId('track-XYZ'));
  });

  await test.step('wire it and see the camera follow', async () => {
    await page.getByRole('button', { name: 'ItemMotion:Camera', exact: true }).dblclick();
    await backlot.panel('Node Graph').getByRole('button', { name: 'Add node' }).click();
    await page.getByRole('option', { name: 'Device: PS3_Gem0' }).click();
    await dragWire(page, 'Output XYZ of Device1', 'Input Position of Target');
    await dragWire(page, 'Output HPB of Device1', 'Input Rotation of Target');
    await backlot.panel('Viewport').getByRole('button', { name: 'Camera', exact: true }).click();
    await page.getByRole('tab', { name: 'Studio' }).click();
    await expectToChange(value);
    const canvas = page.getByTestId('viewport-canvas');
    const picture = await canvas.screenshot();
    await expect.poll(async () => (await canvas.screenshot()).equals(picture)).toBe(false);
  });

  await test.step('record two seconds', async () => {
    await timeline.getByLabel('End').fill('60');
    await timeline.getByLabel('End').press('Enter');
    await timeline.getByRole('button', { name: 'Record take' }).click();
    await expect(page.getByLabel('Take of ItemMotion:Camera')).toContainText('Take 1 · 2.0 s');
    await simulator.stop();
  });

  /** Plays the take, and gives what the Studio shows and where the camera is at its last frame. */
  async function playBack() {
    await timeline.getByRole('button', { name: 'Play back' }).click();
    await expect(backlot.panel('Studio').getByText('take', { exact: true })).toBeVisible();
    await expectToChange(value);
    await timeline.getByRole('button', { name: 'Pause' }).click();
    await timeline.getByRole('button', { name: 'Last frame' }).click();
    await expect(frame).toHaveText('60');
    return { shown: await value.textContent(), camera: await backlot.run('GetItem', 'Camera') };
  }

  const played = await playBack();
  await backlot.quit();
  await backlot.open();
  expect(await playBack()).toEqual(played);

  await backlot.menu('File', 'Export…');
  await page.getByLabel('File name').fill('move.chan');
  await page.getByRole('dialog').getByRole('button', { name: 'Export' }).click();
  await expect(page.getByText(/Exported 61 frames/)).toBeVisible();
  const rows = readFileSync(join(backlot.folder, 'move.chan'), 'utf8')
    .trimEnd()
    .split('\n')
    .map((line) => line.split('\t').map(Number));
  const { position, rotation } = played.camera.world;
  const last = [60, position[0], position[1], -position[2], -rotation[1], -rotation[0], rotation[2], 34.708049];
  expect(rows).toHaveLength(61);
  expect(rows[60]).toEqual(last.map((number) => expect.closeTo(number, 5)));
  expect(new Set(rows.map((row) => row[1])).size).toBeGreaterThan(30);
});

test('a new user with no hardware has a take in three clicks', async ({ page, backlot }) => {
  await backlot.open();
  await backlot.run('LastFrame', 30);
  await page.getByRole('button', { name: 'Use a simulated controller' }).click();
  await expect(backlot.panel('Device Manager').getByText('Simulated', { exact: true }).first()).toBeVisible();
  await expectToChange(page.getByTestId('track-XYZ'));
  await page.getByRole('button', { name: 'Wire the camera for me' }).click();
  await page.getByRole('button', { name: 'Record my first take' }).click();
  await expect(page.getByRole('button', { name: 'Play it back' })).toBeVisible();
  expect(await backlot.run('ListTakes', 'ItemMotion:Camera')).toMatchObject([
    { number: 1, seconds: 1, recovered: false, devices: ['Simulated PS3_Gem0'] },
  ]);
});
