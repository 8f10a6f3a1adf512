import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { hasProgram } from '../support/programs.ts';
import { expect, test } from './studio.ts';

const [WIDTH, HEIGHT] = [320, 180];

/** For each frame, the middle column of what differs from the left edge along the middle row. */
function centres(...input) {
  const pixels = execFileSync('ffmpeg', ['-v', 'error', ...input, '-f', 'rawvideo', '-pix_fmt', 'gray', '-']);
  return Array.from({ length: pixels.length / WIDTH / HEIGHT }, (_, frame) => {
    const row = pixels.subarray((frame * HEIGHT + HEIGHT / 2) * WIDTH).subarray(0, WIDTH);
    const differs = (value) => Math.abs(value - row[0]) > 12;
    return (row.findIndex(differs) + row.findLastIndex(differs) + 1) / 2;
  });
}

test('a known move is rendered frame by frame, as a video and as pictures', async ({ page, backlot }) => {
  test.skip(!hasProgram('ffprobe'), 'needs ffmpeg');
  test.slow();
  await backlot.open();
  await page.getByRole('tab', { name: 'Viewport' }).locator('.dv-default-tab-action').click();
  // A camera high above the set tracks past a ball 10 m away. At zoom 2, a metre there is 18 of 180 pixels.
  // Frame 0 is keyed last, since setting a position changes the key under the playhead.
  const keys = [3, 2, 1, 0].map((frame) => `Position ${frame} 500 -10\nCreateKey ${(frame * 1001) / 24000}`);
  const lines = ['FramesPerSecond 23.976', 'AddMesh sphere Marker', 'Position 0 500 0', 'AddCamera Tracking'];
  const lens = ['Rotation 0 0 0', 'FrameSize 1920 1080', 'SetChannel ZoomFactor 2'];
  await backlot.run('RunLines', [...lines, ...lens, ...keys].join('\n'));
  const expected = [160, 142, 124, 106].map((column) => expect.closeTo(column, -0.7));

  const dialog = page.getByRole('dialog');
  const files = () => readdirSync(backlot.folder).filter((name) => /copy|review/.test(name));
  async function render(format, last) {
    await backlot.menu('File', 'Render Review Copy…');
    await dialog.getByRole('combobox', { name: 'Camera' }).selectOption({ label: 'Tracking' });
    await dialog.getByRole('combobox', { name: 'Format' }).selectOption(format);
    for (const [name, value] of Object.entries({ First: 0, Last: last, Width: WIDTH, Name: 'copy' }))
      await dialog.getByRole('textbox', { name }).fill(String(value));
    await dialog.getByRole('button', { name: 'Render' }).click();
  }

  await render('png', 50_000);
  await expect(dialog.getByText(/^[1-9]\d* of 50001/)).toBeVisible({ timeout: 120_000 });
  await dialog.getByRole('button', { name: 'Cancel' }).click();
  await expect(dialog.getByRole('progressbar')).toBeHidden();
  expect(files()).toEqual([]);
  await dialog.getByRole('button', { name: 'Cancel' }).click();

  await render('video', 3);
  await dialog.getByRole('button', { name: 'Close' }).click({ timeout: 120_000 });
  const video = join(backlot.folder, files()[0]);
  const probe = ['-v', 'error', '-of', 'json', '-show_streams', '-show_frames', video];
  const { streams, frames } = JSON.parse(execFileSync('ffprobe', probe, { encoding: 'utf8' }));
  expect(streams).toMatchObject([{ width: WIDTH, height: HEIGHT, r_frame_rate: '24000/1001' }]);
  expect(frames.map((frame) => Number(frame.pts_time) * 1000)).toEqual(
    [0, 1, 2, 3].map((frame) => expect.closeTo((frame * 1001) / 24, 0)),
  );
  expect(centres('-i', video)).toEqual(expected);

  await render('png', 3);
  await dialog.getByRole('button', { name: 'Close' }).click({ timeout: 120_000 });
  expect(centres('-i', join(backlot.folder, 'copy.%04d.png'))).toEqual(expected);
});
