import { join } from 'node:path';
import { hasSharedData, sharedData } from '../support/files.ts';
import { expectedOf } from '../support/models.ts';
import { expect, test } from './studio.ts';

test.skip(!hasSharedData, 'The shared data is absent.');

const scenes = (name) => sharedData('cases/scenes', name);

/** Looks along -Z of a right-handed file from so far that the picture is flat. Gives what reads it, in that file's X and Y. */
async function flatView({ page, backlot }, { x, y, height }) {
  const distance = 200 * height;
  await backlot.run('AddCamera', 'Far');
  await backlot.run('Position', x, y, -distance);
  await backlot.run('SetChannel', 'ZoomFactor', 400);
  await backlot.run('CurrentCamera', 'Far');
  await backlot.run('SelectItem');
  const viewport = backlot.panel('Viewport');
  await viewport.getByRole('button', { name: 'Camera', exact: true }).click();
  await page.addStyleTag({
    content: '.viewport > :not(canvas), .viewport > :not(canvas) * { visibility: hidden !important }',
  });
  return async (points = []) =>
    page.evaluate(
      async ([base64, view, asked]) => {
        const shot = await createImageBitmap(
          new Blob([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))]),
        );
        const { width, height: rows } = shot;
        const context = new OffscreenCanvas(width, rows).getContext('2d');
        context.drawImage(shot, 0, 0);
        const { data } = context.getImageData(0, 0, width, rows);
        const pixel = view.height / Math.min(rows, (width * 9) / 16);
        const colourAt = (column, row) => [...data.subarray(4 * (row * width + column)).subarray(0, 3)];
        const background = colourAt(4, 4);
        const box = [Infinity, Infinity, -Infinity, -Infinity];
        for (let row = 4; row < rows - 4; row++) {
          for (let column = 4; column < width - 4; column++) {
            if (background.every((part, at) => Math.abs(data[4 * (row * width + column) + at] - part) < 4)) continue;
            const place = [view.x + (column + 0.5 - width / 2) * pixel, view.y - (row + 0.5 - rows / 2) * pixel];
            place.forEach(
              (value, axis) =>
                ([box[axis], box[2 + axis]] = [Math.min(box[axis], value), Math.max(box[2 + axis], value)]),
            );
          }
        }
        const colours = asked.map(([px, py]) =>
          colourAt(Math.floor(width / 2 + (px - view.x) / pixel), Math.floor(rows / 2 - (py - view.y) / pixel)),
        );
        return { box, pixel, background, colours };
      },
      [(await viewport.locator('canvas').screenshot()).toString('base64'), { x, y, height }, points],
    );
}

test("a skinned figure is drawn within Blender's bounds at any frame, and its clip is moved on the timeline", async ({
  page,
  backlot,
}) => {
  await backlot.open(join(backlot.folder, 'empty.backlot'));
  const [{ name }] = (await backlot.run('Import', scenes('RiggedFigure.glb'))).items;
  const read = await flatView({ page, backlot }, { x: 0, y: 0.75, height: 1.8 });
  const pixelsOff =
    ({ min, max }) =>
    async () => {
      const { box, pixel } = await read();
      return Math.max(...[min[0], min[1], max[0], max[1]].map((value, at) => Math.abs(value - box[at]) / pixel));
    };
  const { samples } = expectedOf(scenes('RiggedFigure.glb'));
  for (const sample of [samples[2], samples[0], samples[1]]) {
    await backlot.run('GoToFrame', sample.seconds * 24);
    await expect.poll(pixelsOff(sample)).toBeLessThan(2.5);
  }

  await backlot.run('SelectItem', name);
  const bar = await page.getByTestId('strip-bar').boundingBox();
  await page.mouse.move(bar.x + 10, bar.y + 5);
  await page.mouse.down();
  await page.mouse.move(bar.x + 10 + (bar.width * 12) / 30, bar.y + 5);
  await page.mouse.up();
  await expect.poll(pixelsOff(samples[0])).toBeLessThan(2.5);
  expect(await backlot.run('ListStrips', name)).toMatchObject([{ frame: 12 }]);
});

test('cut-out, blended, tiled and glowing cards look as in Blender, under the work light', async ({
  page,
  backlot,
}) => {
  await backlot.open(join(backlot.folder, 'empty.backlot'));
  await backlot.run('Import', scenes('surface-cards.glb'));
  const read = await flatView({ page, backlot }, { x: 0, y: 1, height: 5 });
  const checks = Array.from({ length: 8 }, (_, check) => [0.3 + 0.2 * check, 1.1]);
  const seen = async () => {
    const { colours, background } = await read([[-3, 1], [-3.72, 1.72], [-1, 1], [-1.72, 1.72], [3, 1], ...checks]);
    return colours
      .map((colour) => {
        const [red, green, blue] = colour;
        if (colour.every((part, at) => Math.abs(part - background[at]) < 4)) return 'nothing';
        if (green > 110 && green > 1.5 * Math.max(red, blue)) return 'green';
        if (red > 200 && green > 100 && green < 0.85 * red && blue < 0.7 * green) return 'orange';
        return Math.min(...colour) > 150 ? 'white' : Math.max(...colour) < 90 ? 'black' : `${colour}`;
      })
      .join(' ');
  };
  await expect.poll(seen).toMatch(/^green nothing green nothing orange(( white black){4}|( black white){4})$/);
});

test('all of 4,000 objects are drawn, in a few calls', async ({ page, backlot }) => {
  await page.addInitScript(() => {
    const gl = WebGL2RenderingContext.prototype;
    let frame = { calls: 0, triangles: 0 };
    for (const [name, at] of [
      ['drawElements', 1],
      ['drawArrays', 2],
    ]) {
      const draw = gl[name];
      gl[name] = function (...args) {
        if (args[0] === this.TRIANGLES) frame = { calls: frame.calls + 1, triangles: frame.triangles + args[at] / 3 };
        draw.apply(this, args);
      };
    }
    const { fenceSync } = gl;
    gl.fenceSync = function (...args) {
      [globalThis.lastFrame, frame] = [frame, { calls: 0, triangles: 0 }];
      return fenceSync.apply(this, args);
    };
  });
  await backlot.open(join(backlot.folder, 'empty.backlot'));
  await backlot.run('Import', scenes('many-objects.obj'));
  await expect.poll(() => page.evaluate(() => globalThis.lastFrame)).toEqual({ calls: 1, triangles: 4000 });
  await expect(page.locator('.viewport-loading')).toHaveCount(0);
});
