import { expect, test } from './studio.ts';

test('takes get thumbnails, and two ticked ones are compared and chosen from', async ({ backlot }) => {
  const trait = 'ItemMotion:Camera';
  const simulator = await backlot.start('simulate', 'moveme', '--port', '0');
  await backlot.open();
  const panel = backlot.panel('Viewport');
  await panel.getByRole('button', { name: 'Compare' }).click();
  await expect(panel.getByText('No takes to compare')).toBeVisible();

  await backlot.run('AddManager', 'moveme', simulator.firstLine.address);
  await expect.poll(async () => (await backlot.run('ListDevices')).map(({ name }) => name)).toContain('PS3_Gem0');
  await backlot.run('EnableDevice', 'PS3_Gem0', 'on');
  await backlot.run('LinkTrack', 'PS3_Gem0', 'XYZ', trait, 'Position');
  await backlot.run('LastFrame', 30);
  await backlot.run('OneShot', 'on');
  await backlot.run('Live', 'off');
  for (let take = 1; take <= 2; take++) {
    await backlot.run('RecordTake');
    await expect.poll(async () => (await backlot.run('GetStudio')).record).toBe(false);
  }
  await backlot.run('Pause');
  await backlot.run('EnableDevice', 'PS3_Gem0', 'off');
  await panel.getByRole('button', { name: 'Orbit' }).click();

  await backlot.menu('Panels', 'Takes');
  const takes = backlot.panel('Takes');
  const widths = () => takes.locator('img').evaluateAll((images) => images.map((image) => image.naturalWidth));
  await expect.poll(widths).toEqual([160, 160]);
  for (const tick of await takes.getByRole('checkbox', { name: /^Compare/ }).all()) await tick.check();

  const [first, second] = [1, 2].map((number) => panel.getByRole('group', { name: `1 / A / ${number}` }));
  await expect(second.getByRole('button')).toHaveText('Chosen');
  await first.getByRole('button', { name: 'Choose' }).click();
  await expect(first.getByRole('button')).toHaveText('Chosen');
  expect((await backlot.run('ListPasses')).map(({ chosen }) => chosen)).toEqual([true, false]);

  await panel.getByRole('button', { name: 'Orbit' }).click();
  await expect(panel.getByText('1 / A / 2')).toBeInViewport();
});
