import { expect, test } from './studio.ts';

test('the keyboard, mouse and a gamepad are devices', async ({ backlot, page }) => {
  const tracks = (name) => expect.poll(() => backlot.run('GetTracks', name));
  await backlot.open();
  await page.getByRole('button', { name: 'Fly', exact: true }).click();
  await expect(page.getByText('No graph reads Keyboard')).toBeVisible();
  for (const key of ['w', 'ArrowRight', 'Space']) await page.keyboard.down(key);
  await page.mouse.down();
  await page.mouse.wheel(0, -200);
  await tracks('Keyboard').toMatchObject({
    Translation: [0, 0, 1],
    Rotation: [1, 0, 0],
    Space: 1,
    MouseLeft: 1,
    Wheel: 2,
  });
  expect(await backlot.run('GetStudio')).toMatchObject({ playing: false });
  const [heading] = (await backlot.run('GetTracks', 'Keyboard')).Look;
  await page.evaluate(() => document.pointerLockElement.dispatchEvent(new MouseEvent('mousemove', { movementX: 300 })));
  await tracks('Keyboard').toHaveProperty('Look.0', expect.closeTo(heading + 30));
  for (const recording of [true, false]) {
    await page.keyboard.press('Shift+R');
    await expect.poll(() => backlot.run('GetStudio')).toMatchObject({ recording });
  }
  await page.keyboard.press('Escape');
  await tracks('Keyboard').toMatchObject({ Translation: [0, 0, 0], Space: 0, MouseLeft: 0, Wheel: 2 });

  await page.evaluate(() => {
    const vibrationActuator = { playEffect: async (_, effect) => (window.effect = effect), reset: async () => {} };
    const pad = { index: 0, id: 'Pad', connected: true, mapping: 'standard', buttons: [], vibrationActuator };
    window.axes = [0, 0, 0, 0];
    navigator.getGamepads = () => [{ ...pad, axes: window.axes }, null];
    window.dispatchEvent(new Event('gamepadconnected'));
  });
  await expect.poll(() => backlot.run('ListDevices')).toContainEqual(expect.objectContaining({ name: 'Pad' }));
  await backlot.run('EnableDevice', 'Pad', 'on');
  await page.evaluate(() => (window.axes[1] = -0.5));
  await tracks('Pad').toMatchObject({ LeftY: 0.5 });
  await backlot.run('Rumble', 'Pad', 255);
  await expect.poll(() => page.evaluate(() => window.effect)).toMatchObject({ strongMagnitude: 1 });
});
