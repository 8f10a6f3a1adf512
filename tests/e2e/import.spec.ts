import { join } from 'node:path';
import { expect, test } from './studio.ts';

const FILES = {
  'wall.obj':
    'mtllib wall.mtl\nusemtl paint\nv -100 0 0\nv 100 0 0\nv 100 200 0\nv -100 200 0\nvt 0 0\nf 1/1 2/1 3/1 4/1\nf 4/1 3/1 2/1 1/1\n',
  'wall.mtl': 'newmtl paint\nKd 1 1 1\nmap_Kd paint.png\n',
};

test('imports dropped files, reports them, and draws the model with its picture', async ({ page, backlot }) => {
  await backlot.open(join(backlot.folder, 'empty.backlot'));
  const dataTransfer = await page.evaluateHandle(async (files) => {
    const picture = new OffscreenCanvas(2, 2);
    Object.assign(picture.getContext('2d'), { fillStyle: '#f0f' }).fillRect(0, 0, 2, 2);
    const transfer = new DataTransfer();
    for (const [name, content] of Object.entries({ ...files, 'paint.png': await picture.convertToBlob() }))
      transfer.items.add(new File([content], name));
    return transfer;
  }, FILES);
  await page.getByTestId('studio-window').dispatchEvent('drop', { dataTransfer });
  await page.getByRole('dialog').getByLabel('Unit').selectOption('cm');
  await expect(page.getByText(/^Stay linked/)).toHaveCount(0);
  await page.getByRole('button', { name: 'Import', exact: true }).click();
  await expect(page.getByRole('dialog', { name: 'Imported' })).toContainText('1 unit = 1 cm');
  await page.getByRole('dialog').getByRole('button', { name: 'Close' }).click();

  const canvas = backlot.panel('Viewport').locator('canvas').first();
  const middleIsMagenta = async () =>
    page.evaluate(
      async (bytes) => {
        const shot = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
        const context = new OffscreenCanvas(1, 1).getContext('2d');
        context.drawImage(shot, -shot.width / 2, -shot.height / 2);
        const [red, green, blue] = context.getImageData(0, 0, 1, 1).data;
        return Math.min(red, blue) > 2 * green;
      },
      [...(await canvas.screenshot())],
    );
  await expect.poll(middleIsMagenta).toBe(true);
  await canvas.click();
  await expect(backlot.panel('Properties').getByRole('button', { name: 'Relink…' })).toBeVisible();
});
