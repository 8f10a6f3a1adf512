import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { chromium } from '@playwright/test';
import { build } from 'esbuild';
import { chromiumArguments, findChromium } from '../../scripts/chromium.js';
import { hasBlender } from '../../tests/support/blender.ts';
import { importedHere } from '../../tests/support/models.ts';
import { TRIANGLES_EACH, writeSetGlb, writeWalkerGlb } from '../support/largeFiles.js';
import { times, wallTime } from '../support/numbers.js';
import { atMost, row } from '../support/report.js';
import { serve } from '../support/studio.js';

const [FEW, MANY, WALKERS] = [500, 5000, 50];

/** The headers give the page a finer clock. */
async function serveFiles(closers, files) {
  const isolated = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' };
  const server = createServer(({ url }, response) =>
    response.writeHead(200, isolated).end(files.get(url.slice(1)) ?? '<!doctype html>'),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  closers.add(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}/`;
}

async function compareFrames({ browser, closers }, path, { places = [], ...plan }) {
  const { items, assets } = await importedHere(path);
  const walking = places.map(({ x, start }, order) => {
    const strips = items[0].strips.map((strip) => ({ ...strip, start, mode: 'loop' }));
    return { ...items[0], id: `${order}`, order, values: { 'Position.X': x }, strips };
  });
  const files = new Map([['file', readFileSync(path)], ...assets.map(({ id, data }) => [id, data])]);
  const entry = join(import.meta.dirname, '../support/framePage.js');
  const { outputFiles } = await build({ entryPoints: [entry], bundle: true, write: false, format: 'esm' });
  const page = await browser.newPage();
  await page.goto(await serveFiles(closers, files));
  await page.addScriptTag({ content: outputFiles[0].text, type: 'module' });
  await page.waitForFunction(() => globalThis.compareFrames);
  const request = JSON.stringify({ items: places.length > 0 ? walking : items, file: 'file', places, ...plan });
  const [ours, plain] = await page.evaluate((json) => globalThis.compareFrames(JSON.parse(json)), request);
  await page.close();
  assert(ours.triangles >= plain.triangles && plain.triangles > 0, 'The stage drew less than plain three did.');
  return { ours, plain };
}

/** Runs in the page. The viewport sets a fence after each picture and deletes it when the picture is complete. */
function noteWholePicture(wanted) {
  const page = globalThis;
  const gl = page.WebGL2RenderingContext.prototype;
  const { drawElements, deleteSync } = gl;
  let triangles = 0;
  gl.drawElements = function (mode, count, ...rest) {
    if (mode === this.TRIANGLES) triangles += count / 3;
    drawElements.call(this, mode, count, ...rest);
  };
  gl.deleteSync = function (fence) {
    page.anyPicture = true;
    if (triangles >= wanted) page.wholeAt ??= performance.timeOrigin + performance.now();
    triangles = 0;
    deleteSync.call(this, fence);
  };
}

async function secondsToPicture({ browser, closers, folder }, path, objects) {
  const engine = await serve(closers, folder, join(folder, `${objects}.backlot`));
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  await page.addInitScript(noteWholePicture, objects * TRIANGLES_EACH);
  await page.goto(`${engine.url}/?token=${engine.token}`);
  await page.waitForFunction(() => globalThis.anyPicture, undefined, { timeout: 60_000 });
  const started = wallTime();
  assert.equal((await engine.run('Import', path)).items.length, objects);
  const whole = await page.waitForFunction(() => globalThis.wholeAt, undefined, { timeout: 300_000, polling: 250 });
  const seconds = ((await whole.jsonValue()) - started) / 1000;
  await page.close();
  await engine.stop();
  return seconds;
}

/** The import alone: Blender's start does not count, and it draws nothing. */
async function secondsInBlender(path) {
  const script = `import bpy, numpy, sys, time
numpy.bool = bool
started = time.time()
bpy.ops.import_scene.gltf(filepath=sys.argv[-1])
print('SECONDS', time.time() - started, len(bpy.data.objects))`;
  const options = ['--background', '--factory-startup', '-noaudio', '--python-exit-code', '1', '--python-expr', script];
  const { stdout } = await promisify(execFile)('blender', [...options, '--', path], { maxBuffer: 2 ** 26 });
  const [seconds, objects] = /SECONDS (\S+) (\d+)/.exec(stdout).slice(1).map(Number);
  assert(objects >= MANY, 'Blender did not import every object.');
  return seconds;
}

export async function measure({ folder, closers }) {
  const executablePath = findChromium();
  if (!executablePath) throw new Error('It needs Chromium: install it, or set BACKLOT_CHROMIUM to its path.');
  const browser = await chromium.launch({ executablePath, args: chromiumArguments });
  closers.add(() => browser.close());
  const parts = { browser, closers, folder };
  const [few, many] = [await writeSetGlb(folder, FEW), await writeSetGlb(folder, MANY)];

  const set = await compareFrames(parts, many, { distance: 110, frames: 10 });
  const places = times(WALKERS, (index) => ({ x: index - WALKERS / 2, start: index / WALKERS }));
  const crowd = await compareFrames(parts, await writeWalkerGlb(folder), { places, distance: 40, frames: 40 });
  const [short, long] = [await secondsToPicture(parts, few, FEW), await secondsToPicture(parts, many, MANY)];
  if (!hasBlender) console.error('The comparison with Blender is left out: it is not installed.');
  const blender = hasBlender
    ? { peer: await secondsInBlender(many), against: "Blender's import", goal: atMost(1) }
    : {};

  const against = 'plain three';
  return [
    row('A frame of 5,000 objects', 'ms', set.ours.ms, { peer: set.plain.ms, against, goal: atMost(0.5) }),
    row('Its draw calls', '', set.ours.calls, { peer: set.plain.calls, against, goal: atMost(0.1) }),
    row('A frame of 50 walking characters', 'ms', crowd.ours.ms, { peer: crowd.plain.ms, against, goal: atMost(1.2) }),
    row('Import to a whole picture, 5,000 objects', 's', long, blender),
    row('The same, against fewer', 's', long, { peer: short, against: '500 objects', goal: atMost(10) }),
  ];
}
