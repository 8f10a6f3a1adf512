import { expect, test } from './studio.ts';

const [MOTION, FOCUS] = ['ItemMotion:Camera', 'Camera.FocalDistance'];

/** Records two traits at 24 mm, then again at 112 mm. No trait drives the lens. */
async function shootTwoLenses(backlot, page) {
  await backlot.open();
  const device = await backlot.run('AddSimulator', 'moveme');
  await backlot.run('AddTrait', 'Camera', 'FocalDistance');
  await backlot.run('LinkTrack', device, 'XYZ', MOTION, 'Position');
  await backlot.run('LinkTrack', device, 'TPressure', FOCUS, 'Value');
  await backlot.run('RunLines', 'LastFrame 30\nLiveRate 2\nLive off');
  await page.getByRole('tab', { name: 'Takes' }).click();
  for (const [index, millimetres] of [24, 112].entries()) {
    await expect(page.getByTestId('next-take')).toHaveText(String(index + 1));
    await backlot.run('FocalLength', millimetres, 'Camera');
    await backlot.run('RecordTake');
    await expect.poll(async () => (await backlot.run('GetStudio')).record).toBe(false);
  }
  await backlot.run('RunLines', `Pause\nPlayTakes on\nEnableDevice "${device}" off`);
}

test('a take is one row that keeps its lens, has versions and can be mixed', async ({ page, backlot }) => {
  await shootTwoLenses(backlot, page);
  await backlot.panel('Viewport').getByRole('button', { name: 'Camera', exact: true }).click();
  const takes = backlot.panel('Takes');
  const button = (name) => takes.getByRole('button', { name, exact: true });
  const row = (label) => takes.getByRole('row').filter({ has: page.getByText(`Take ${label}`, { exact: true }) });
  const [readout, bar] = ['viewport-readout', 'take-bar'].map((id) => page.getByTestId(id));
  const lens = () => expect.poll(async () => (await backlot.run('GetItem', 'Camera')).channels.FocalLength);
  await expect(takes.getByRole('rowheader')).toHaveText(['Take 22 traits', 'Take 12 traits']);

  await test.step('choosing the first take gives it its 24 mm', async () => {
    await expect(row(1)).toContainText('24 mmnow 112 mm');
    await button('Choose take 1 / A / 1').click();
    await lens().toBeCloseTo(24);
    await expect(readout).toContainText(/24\.0 mm.*Play 1 \/ A \/ 1$/);
    await expect(bar).toContainText('Take 1 / A / 1');
    await expect(row(1).getByLabel('Changed since')).toBeHidden();
  });

  await test.step('a later change is flagged and restored', async () => {
    await backlot.run('FocalLength', 50, 'Camera');
    await expect(row(1)).toContainText(/24 mm.*now 50 mm/);
    await button('Restore the lens of take 1 / A / 1').click();
    await lens().toBeCloseTo(24);
  });

  await test.step("one trait's take makes a mix", async () => {
    await button('Traits of take 1 / A / 2').click();
    await button(`Choose take 1 / A / 2 of ${FOCUS}`).click();
    for (const shown of [takes, readout, bar]) await expect(shown).toContainText('Mixed: 1 + 2');
    await expect(button('Choose take 1 / A / 2')).toHaveAttribute('aria-pressed', 'mixed');
    await button('Traits of take 1 / A / 2').click();
    await page.getByRole('tab', { name: 'Studio' }).click();
    await expect(page.getByLabel('Take of all traits').locator(':checked')).toHaveText('Mixed: 1 + 2');
    await page.getByLabel('Take of all traits').selectOption('Take 2');
    await lens().toBeCloseTo(112);
    await page.getByRole('tab', { name: 'Takes' }).click();
  });

  await test.step('versions stand under their take, and use no number', async () => {
    await backlot.run('FillTakeGaps', MOTION, 10, 20);
    await expect(row(2.1)).toContainText(/Filled.*1 filled/);
    await expect(backlot.panel('Timeline').locator('[data-span=filled]')).toBeVisible();
    await button('More for take 1 / A / 2.1').click();
    await page.getByRole('menuitem', { name: 'Solve again' }).click();
    await expect(page.getByText('Solved again as take 1 / A / 2.2.')).toBeVisible();
    await expect(takes.locator('.take-name')).toHaveText(['Take 2', 'Take 2.1', 'Take 2.2', 'Take 1']);
    await expect(page.getByTestId('next-take')).toHaveText('3');
  });

  await test.step('the keyboard moves, rates, chooses, opens and deletes', async () => {
    await row(2).focus();
    await page.keyboard.press('End');
    await expect(row(1)).toBeFocused();
    for (const key of ['4', 'Enter', 'ArrowRight']) await page.keyboard.press(key);
    await expect(row(1)).toHaveAttribute('aria-expanded', 'true');
    await expect.poll(() => backlot.run('ListPasses')).toMatchObject([{ rating: 4, chosen: true }, { rating: 0 }]);
    await page.keyboard.press('ArrowUp');
    await expect(row(2.2)).toBeFocused();
    await page.keyboard.press('Delete');
    await expect(row(2.2)).toBeHidden();
    await expect(row(1)).toBeFocused();
  });
});
