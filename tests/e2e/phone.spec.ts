import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { callStudio } from '../support/cli.ts';
import { freeTcpPort } from '../support/tcp.ts';
import { expect, test } from './studio.ts';

const near = (values) => values.map((value) => expect.closeTo(value, 0));

/** Stands in for ARCore, which Chromium cannot emulate: the viewer is wherever `window.viewer` says. */
function simulateWebXr() {
  const session = Object.assign(new EventTarget(), {
    updateRenderState() {},
    requestReferenceSpace: async () => new EventTarget(),
    requestAnimationFrame: (read) =>
      requestAnimationFrame((time) => read(time, { getViewerPose: () => ({ transform: window.viewer }) })),
  });
  window.viewer = { position: { x: 0, y: 0, z: 0 }, orientation: { x: 0, y: 0, z: 0, w: 1 } };
  window.XRWebGLLayer = Object;
  HTMLCanvasElement.prototype.getContext = () => null;
  const xr = { isSessionSupported: async () => true, requestSession: async () => session };
  Object.defineProperty(navigator, 'xr', { value: xr });
}

test('a phone is paired, moves the camera, sees through it and is revoked', async ({ backlot, page, browser }) => {
  await backlot.open();
  await page.getByRole('button', { name: 'Add phone' }).click();
  const dialog = page.getByRole('dialog');
  await dialog.getByLabel('Network').selectOption('127.0.0.1');
  await dialog.getByLabel('Port').fill(String(await freeTcpPort()));
  await dialog.getByRole('button', { name: 'Show code' }).click();
  const link = await dialog.getByText('https://').textContent();

  const viewport = { width: 390, height: 760 };
  const context = await browser.newContext({ ignoreHTTPSErrors: true, viewport, isMobile: true, hasTouch: true });
  const phone = await context.newPage();
  const errors = [];
  phone.on('pageerror', (error) => errors.push(error.message));
  const cdp = await context.newCDPSession(phone);
  const hold = (alpha, beta, gamma) =>
    cdp.send('DeviceOrientation.setDeviceOrientationOverride', { alpha, beta, gamma });
  const track = (name) => expect.poll(async () => (await backlot.run('GetTracks', 'Phone'))[name]);
  const tap = (name) => phone.getByRole('button', { name }).click();
  const bothSay = (text) => Promise.all([phone, dialog].map((screen) => expect(screen.getByText(text)).toBeVisible()));

  await phone.goto(`${link}wrong`);
  await bothSay('Pairing key failed');
  await phone.goto(link);
  await bothSay('Motion sensors waiting');
  await phone.evaluate(() => (DeviceOrientationEvent.requestPermission = async () => 'denied'));
  await tap('Start');
  await bothSay('Motion sensors failed');
  await phone.evaluate(() => (DeviceOrientationEvent.requestPermission = async () => 'granted'));
  await hold(40, 80, 0);
  await tap('Start');
  await track('HPB').toEqual(near([0, 10, 0]));
  await dialog.getByRole('button', { name: 'Apply Phone Camera' }).click();
  await expect(dialog.getByText('It drives Camera')).toBeVisible();
  await expect(phone.locator('#picture')).toHaveAttribute('width', '640');
  await hold(10, 70, 0);
  await track('HPB').toEqual(near([30, 20, 0]));

  const screenOrientation = { type: 'landscapePrimary', angle: 90 };
  const landscape = { width: 760, height: 360, deviceScaleFactor: 1, mobile: true, screenOrientation };
  await cdp.send('Emulation.setDeviceMetricsOverride', landscape);
  await hold(120, 0, -85);
  await track('HPB').toEqual(near([10, 5, 0]));
  await tap('Recentre');
  await track('HPB').toEqual(near([0, 5, 0]));
  const pad = await phone.getByRole('group', { name: 'Move' }).boundingBox();
  await cdp.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: [{ x: pad.x + 64, y: pad.y + 10 }] });
  await expect.poll(async () => (await backlot.run('GetTracks', 'Phone')).XYZ[2]).toBeGreaterThan(0.6);
  await cdp.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
  await phone.getByLabel('Zoom').fill('1');
  await expect.poll(async () => (await backlot.run('GetItem', 'Camera')).channels.FocalLength).toBeCloseTo(200);

  const [x, y, z] = (await backlot.run('GetTracks', 'Phone')).XYZ;
  await phone.addInitScript(simulateWebXr);
  await phone.reload();
  await tap('Start');
  await expect(phone.getByText('200 mm')).toBeVisible();
  await expect(phone.locator('#pairing')).toBeHidden();
  await phone.evaluate(() => (window.viewer.position = { x: 1, y: 2, z: -3 }));
  await track('XYZ').toEqual(near([x + 1, y + 2, z + 3]));

  const manager = `phone@${new URL(link).host}`;
  await backlot.run('EnableManager', manager, 'off');
  await expect(phone.getByText('The computer does not answer')).toBeVisible();
  await backlot.run('EnableManager', manager, 'on');
  await expect(phone.getByText('had to be dropped: Backlot or its phone manager was restarted')).toBeVisible();
  await backlot.run('LastFrame', 10_000);
  await tap('Record');
  await expect(phone.getByText(/Recording \d\d/)).toBeVisible();
  await tap('Stop');
  await expect.poll(async () => (await backlot.run('ListTakes', 'ItemMotion:Camera'))[0]?.samples).toBeGreaterThan(0);
  await expect(phone.locator('#slate')).toHaveText('Scene 1 · Shot A · Next take 2');
  await dialog.getByRole('button', { name: 'Revoke key' }).click();
  await expect(phone.getByText('Pairing key failed')).toBeVisible();
  await context.close();
  expect(errors).toEqual([]);
});

/** Stands in for Wi-Fi that fails: while `window.down`, all that is written vanishes and no link opens. */
function simulateWiFi() {
  window.WebSocket = class extends WebSocket {
    constructor(url) {
      super(window.down ? `${url}/nowhere` : url);
      window.link = this;
    }
    send(text) {
      if (!window.down) super.send(text);
    }
  };
}

test('a phone keeps what is performed while its link is down, and sends it on rejoining', async ({
  backlot,
  browser,
}) => {
  const { firstLine } = await backlot.start('serve', join(backlot.folder, 'a.backlot'), '--config-dir', backlot.folder);
  const run = (...call) => callStudio(firstLine, ...call);
  await run('PairPhone', `127.0.0.1:${await freeTcpPort()}`);
  const context = await browser.newContext({ ignoreHTTPSErrors: true, viewport: { width: 390, height: 760 } });
  const phone = await context.newPage();
  await phone.addInitScript(simulateWebXr);
  await phone.addInitScript(simulateWiFi);
  await phone.goto(await run('GetPhoneLink', 'Phone'));
  await phone.getByRole('button', { name: 'Start' }).click();
  await expect.poll(async () => (await run('ListDevices')).find(({ name }) => name === 'Phone').stamps).toBe('used');
  await run(
    'RunLines',
    'AddCamera Cam\nFramesPerSecond 24\nApplyPreset "Phone Camera" Cam Phone\nLastFrame 10000\nRecordTake',
  );

  await phone.evaluate(() => (window.down = true));
  await phone.evaluate(() => (window.viewer.position = { x: 1, y: 0, z: 0 }));
  await expect(phone.getByText('Waiting for the link. Keeping your performance')).toBeVisible();
  await phone.evaluate(() => window.link.close());
  await expect(phone.getByText('Link lost. Keeping your performance')).toBeVisible();
  await phone.getByLabel('Zoom').fill('1');
  await phone.getByRole('button', { name: 'Stop' }).click();
  await expect(phone.getByText('that press did nothing')).toBeVisible();
  await phone.evaluate(() => (window.viewer.position = { x: 2, y: 0, z: 0 }));
  await phone.evaluate(() => (window.down = false));
  await expect(phone.locator('#keeping')).toBeHidden();
  expect(await run('GetTracks', 'Phone')).toMatchObject({ XYZ: near([2, 0, 0]), FocalLength: 200 });
  expect((await run('ListManagers')).find(({ kind }) => kind === 'phone').counters.duplicate).toBeUndefined();

  // The camera stood at 1 m only while the link was down, for longer than the page takes to say so.
  await run('Pause');
  const [{ seconds }] = await run('ListTakes', 'ItemMotion:Cam');
  await run('LastFrame', Math.floor(seconds * 24));
  await run('Export', join(backlot.folder, 'a.chan'));
  const rows = readFileSync(join(backlot.folder, 'a.chan'), 'utf8').split('\n');
  expect(rows.filter((row) => Math.abs(row.split(/\s+/)[1] - 1) < 0.001).length).toBeGreaterThan(24);
  await context.close();
});
