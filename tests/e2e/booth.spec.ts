import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './studio.ts';

test.use({ stageDrawn: false });

async function openBooth(backlot) {
  await backlot.open();
  await backlot.menu('Panels', 'Control Booth');
  return backlot.panel('Control Booth');
}

test('a learned button runs its command, and a failure shows on its row', async ({ backlot, page }) => {
  const panel = await openBooth(backlot);
  await page.evaluate(() => {
    const pad = { index: 0, id: 'Pad', connected: true, mapping: 'standard', axes: [0, 0, 0, 0] };
    window.down = 0;
    navigator.getGamepads = () => [{ ...pad, buttons: [{ value: window.down, pressed: window.down === 1 }] }];
    window.dispatchEvent(new Event('gamepadconnected'));
  });
  await expect.poll(() => backlot.run('ListDevices')).toContainEqual(expect.objectContaining({ name: 'Pad' }));
  await backlot.run('EnableDevice', 'Pad', 'on');
  const tap = async () => {
    for (const down of [0, 1, 0]) {
      await page.evaluate((value) => (window.down = value), down);
      await expect.poll(() => backlot.run('GetTracks', 'Pad')).toMatchObject({ Cross: down });
    }
  };

  await panel.getByRole('button', { name: 'Add board' }).click();
  await page.getByRole('menuitem', { name: 'Empty board' }).click();
  await panel.getByRole('button', { name: 'Learn', exact: true }).click();
  const row = panel.getByRole('group', { name: 'Cross', exact: true });
  await tap();
  await expect(row).toBeVisible();

  for (const command of ['GoToFrame 42', 'SelectItem Nobody']) {
    await row.getByLabel('Command', { exact: true }).fill(command);
    await page.keyboard.press('Enter');
    await expect.poll(async () => (await backlot.run('ListBoards'))[0].controls[0].commands).toEqual([command]);
    await tap();
  }
  await expect(row.getByText(/no item named "Nobody"/)).toBeVisible();
  await expect(row.getByTestId('fired')).not.toHaveText('0');
  expect(await backlot.run('GetStudio')).toMatchObject({ frame: 42 });
});

test('an imported script is shown before it is armed, and controls are rearranged', async ({ backlot, page }) => {
  const panel = await openBooth(backlot);
  const file = join(backlot.folder, 'board.json');
  const script = '// <b>text</b>\nrun("NextFrame");';
  const controls = [
    { id: 1, name: 'First' },
    { id: 2, name: 'Second', script },
  ];
  writeFileSync(file, JSON.stringify({ format: 'backlot-board', version: 1, board: { name: 'Theirs', controls } }));
  await backlot.run('ImportBoard', file);
  const stored = async () => (await backlot.run('ListBoards'))[0].controls;

  await panel.getByRole('button', { name: 'Review…' }).click();
  await expect(page.getByRole('dialog').locator('pre')).toHaveText(script);
  expect((await stored())[1].unconfirmed).toBe(true);
  await page.getByRole('button', { name: 'Arm', exact: true }).click();
  await expect(page.getByRole('dialog')).toBeHidden();
  expect((await stored())[1].unconfirmed).toBe(false);

  for (const [entry, tree] of [
    ['Nest in the one above', ['First 0', 'Second 1']],
    ['Un-nest', ['First 0', 'Second 0']],
    ['Move up', ['Second 0', 'First 0']],
    ['Move down', ['First 0', 'Second 0']],
  ]) {
    await panel.getByRole('group', { name: 'Second' }).getByRole('button', { name: 'Arrange' }).click();
    await page.getByRole('menuitem', { name: entry }).click();
    await expect.poll(async () => (await stored()).map(({ name, depth }) => `${name} ${depth}`)).toEqual(tree);
  }
});
