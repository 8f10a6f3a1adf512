import { expect, test } from './studio.ts';

test.use({ stageDrawn: false });

const CAMERA = 'ItemMotion:Camera';

test('traits are added, switched and grouped many at a time', async ({ page, backlot }) => {
  await backlot.open();
  const studio = backlot.panel('Studio');
  const button = (name) => studio.getByRole('button', { name, exact: true });
  const column = (name) => async () => (await backlot.run('ListTraits')).map((trait) => trait[name]);
  async function name(menu, entry, text) {
    await button(menu).click();
    await page.getByRole('menuitem', { name: entry }).click();
    await page.getByRole('dialog').getByLabel('Name').fill(text);
    await page.keyboard.press('Enter');
    await expect(page.getByRole('dialog')).toBeHidden();
  }

  await button('Add trait…').click();
  await page.getByRole('checkbox', { name: 'ZoomFactor' }).check();
  await page.getByRole('checkbox', { name: 'Position.X' }).check();
  await page.getByRole('dialog').getByRole('button', { name: 'Add' }).click();
  await expect.poll(column('channel')).toEqual(['Motion', 'ZoomFactor', 'Position.X']);
  await backlot.run('Undo');
  expect(await column('channel')()).toEqual(['Motion']);
  await backlot.run('Redo');

  await button('Rec all traits').click();
  await expect.poll(column('rec')).toEqual([false, false, false]);
  await button(CAMERA).click();
  await button('Camera.Position.X').click({ modifiers: ['Shift'] });
  await button(CAMERA).click({ modifiers: ['ControlOrMeta'] });
  await button('Rec selected traits').click();
  await expect.poll(column('rec')).toEqual([false, true, true]);

  await name('Characters', 'New character…', 'Lens');
  await button('Rec Camera.ZoomFactor').click();
  await expect(button('Rec Lens')).toHaveAttribute('aria-pressed', 'mixed');
  await button('Rec Lens').click();
  await expect.poll(column('rec')).toEqual([false, true, true]);

  await studio.getByLabel('Take of Lens').selectOption('Add an empty take');
  await name('Performances', 'Save the chosen takes…', 'First');
  await backlot.run('AddTake', 'Camera.ZoomFactor');
  await expect(studio.getByLabel('Take of Lens').locator(':checked')).toHaveText('Mixed');
  await button('Performances').click();
  await page.getByRole('menuitem', { name: 'First', exact: true }).click();
  await expect.poll(column('take')).toEqual([null, 1, 1]);
  await button('Lens').click();
  await expect(button('Camera.ZoomFactor')).toBeHidden();
});

test('a take is slated, counted in, recorded, labelled, baked and found among many', async ({ page, backlot }) => {
  await backlot.open();
  await backlot.run('Connect', CAMERA, await backlot.run('AddNode', CAMERA, 'Vector'), 'Vector', 'Target', 'Position');
  await page.getByRole('tab', { name: 'Takes' }).click();
  const takes = backlot.panel('Takes');
  const first = 'take 12 / A / 1';
  const listed = () => backlot.run('ListTakes', CAMERA);
  await expect(takes.getByText('No takes yet')).toBeVisible();
  await takes.getByLabel('Scene').fill('12');
  await page.keyboard.press('Enter');

  await backlot.run('Countdown', 60);
  await backlot.run('RecordTake');
  await expect(page.getByRole('timer', { name: 'Countdown' })).toHaveText(/^\d\d$/);
  await page.getByRole('button', { name: 'Cancel' }).click();
  await expect(page.getByRole('timer', { name: 'Countdown' })).toBeHidden();
  await backlot.run('Countdown', 0);
  await backlot.run('LastFrame', 9000);
  await backlot.run('RecordTake');
  await expect(page.getByRole('status', { name: 'Recording' })).toContainText('Scene 12 · Shot A · Take 1');
  await backlot.run('RecordTake');

  await takes.getByLabel(`Note of ${first}`).fill('Très <b>wide</b>');
  await takes.getByRole('radio', { name: '4 stars' }).click();
  await expect.poll(listed).toMatchObject([{ scene: '12', note: 'Très <b>wide</b>', rating: 4 }]);
  await takes.getByLabel(`More for ${first}`).click();
  await page.getByRole('menuitem', { name: 'Bake to keys…' }).click();
  await page.getByRole('dialog').getByRole('button', { name: 'Bake' }).click();
  await expect(page.getByText(/Baked take 1 to \d+ keys/)).toBeVisible();
  await takes.getByLabel(`Compare ${first}`).check();
  await expect(takes.getByTestId('compare-chip')).toHaveCSS('background-color', 'rgb(255, 180, 84)');
  await takes.getByLabel(`Delete ${first}`).click();
  await expect.poll(listed).toEqual([]);
  await backlot.run('Undo');

  await page.getByRole('tab', { name: 'Node Graph' }).click();
  await Promise.all(Array.from({ length: 60 }, () => backlot.run('AddTake', CAMERA)));
  await page.getByRole('tab', { name: 'Takes' }).click();
  await takes.getByLabel(`Note of take 61 of ${CAMERA}`).fill('kept');
  expect(await takes.getByRole('row').count()).toBeLessThan(30);
  await takes.locator('.scroll').evaluate((list) => list.scrollTo(0, list.scrollHeight));
  await expect(takes.getByLabel(`Note of ${first}`)).toBeInViewport();
  await expect.poll(async () => (await listed()).at(-1).note).toBe('kept');
  await takes.getByLabel('Search takes').fill('tres ***');
  await expect(takes.getByRole('rowheader')).toHaveText([`Take 1${CAMERA}`]);
});

test('the Add trait dialog closes even if its edit is undone before the answer comes', async ({ page, backlot }) => {
  let answer;
  await page.routeWebSocket(/rpc/, (socket) => {
    socket.connectToServer().onMessage((text) => {
      if (typeof text === 'string' && JSON.parse(text).result === 'Camera.ZoomFactor') answer = () => socket.send(text);
      else socket.send(text);
    });
  });
  await backlot.open();
  await backlot.panel('Studio').getByRole('button', { name: 'Add trait…' }).click();
  await page.getByRole('checkbox', { name: 'ZoomFactor' }).check();
  await page.getByRole('dialog').getByRole('button', { name: 'Add' }).click();
  await expect(page.getByText('All that is ticked is a trait already.')).toBeVisible();
  await expect.poll(() => answer).toBeDefined();
  await backlot.run('Undo');
  await expect(page.getByText('This adds 1 trait.')).toBeVisible();
  answer();
  await expect(page.getByRole('dialog')).toBeHidden();
});
