import { expect, test } from './studio.ts';

/** Counts pictures and keeps a checksum of the last, read when the Viewport fences it. */
function watchPictures() {
  const { fenceSync } = WebGL2RenderingContext.prototype;
  window.pictures = { count: 0 };
  WebGL2RenderingContext.prototype.fenceSync = function (...args) {
    const { width, height, clientWidth } = this.canvas;
    const row = new Uint8Array(width * 4);
    this.readPixels(0, Math.floor(height / 2), width, 1, this.RGBA, this.UNSIGNED_BYTE, row);
    const sum = row.reduce((hash, byte) => (hash * 31 + byte) | 0, 0);
    window.pictures = { count: window.pictures.count + 1, sum: width >= clientWidth ? sum : undefined };
    return fenceSync.apply(this, args);
  };
}

test('draws when the camera moves, rests otherwise, and survives a lost context', async ({ backlot, page }) => {
  const pictures = () => page.evaluate(() => window.pictures);
  const sum = async () => (await pictures()).sum;
  const otherPicture = async (old) => {
    let now;
    await expect.poll(async () => (now = (await sum()) ?? old)).not.toBe(old);
    return now;
  };
  const drawnDuring = async (action) => {
    const { count } = await pictures();
    await action();
    await page.evaluate(async () => {
      for (let frame = 0; frame < 20; frame++) await new Promise(requestAnimationFrame);
    });
    return (await pictures()).count - count;
  };
  await page.addInitScript(watchPictures);
  await backlot.open();
  const panel = backlot.panel('Viewport');
  await expect(page.getByTestId('viewport-readout')).toHaveText('Camera24.0 mm · f/4 · 5.00 m00:00:00:00LIVE');
  const gate = page.getByTestId('viewport-gate');
  await expect.poll(() => gate.boundingBox().then(({ width, height }) => width / height)).toBeCloseTo(16 / 9, 2);
  await expect.poll(() => drawnDuring(() => {})).toBe(0);
  const first = await otherPicture();

  await backlot.run('Position', 1, 0, -1.5, 'Camera');
  await otherPicture(first);
  await expect.poll(() => drawnDuring(() => {})).toBe(0);

  await backlot.menu('Panels', 'Studio');
  await backlot.menu('Panels', 'Maximise or Restore Panel');
  await expect.poll(() => drawnDuring(() => {})).toBe(0);
  expect(await drawnDuring(() => backlot.run('Undo'))).toBe(0);
  await backlot.menu('Panels', 'Maximise or Restore Panel');
  await expect.poll(sum).toBe(first);

  const context = await page
    .getByTestId('viewport-canvas')
    .evaluateHandle((canvas) => canvas.getContext('webgl2').getExtension('WEBGL_lose_context'));
  await context.evaluate((extension) => extension.loseContext());
  await expect(panel.getByText('The graphics card was reset')).toBeVisible();
  await context.evaluate((extension) => {
    window.pictures.sum = undefined;
    extension.restoreContext();
  });
  await expect.poll(sum).toBe(first);

  await panel.getByRole('button', { name: 'Orbit' }).click();
  const whole = await otherPicture(first);
  await backlot.run('SelectItem', 'Car');
  await page.getByRole('group', { name: 'Stage' }).focus();
  await page.keyboard.press('f');
  await otherPicture(whole);
});

test('says so when there is no WebGL', async ({ backlot, page }) => {
  await page.addInitScript(() => (HTMLCanvasElement.prototype.getContext = () => null));
  await backlot.open();
  await expect(backlot.panel('Viewport').getByText('The Viewport needs WebGL 2')).toBeVisible();
});
