import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test as base, expect } from '@playwright/test';
import { callStudio, startCli } from '../support/cli.ts';

/** Runs in the page. Smooth edges would cost four times the pixels, and no test looks at them. */
function economise(stageDrawn) {
  const { getContext } = HTMLCanvasElement.prototype;
  HTMLCanvasElement.prototype.getContext = function (kind, options) {
    if (kind !== 'webgl2') return getContext.call(this, kind, options);
    return stageDrawn ? getContext.call(this, kind, { ...options, antialias: false }) : null;
  };
}

/**
 * `backlot.open()` starts the built engine with scratch settings and shows it in the page; the first time that is the
 * demo stage. Everything is stopped after the test, which fails if the page logged an error.
 */
export const test = base.extend({
  /** Drawing in software is most of a test's work. One that never looks at the stage turns it off with `test.use`. */
  stageDrawn: [true, { option: true }],
  backlot: async ({ page, stageDrawn }, use) => {
    await page.addInitScript(economise, stageDrawn);
    const folder = realpathSync(mkdtempSync(join(tmpdir(), 'backlot-')));
    const processes = [];
    const errors = [];
    let engine;
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));

    const backlot = {
      folder,
      async start(...args) {
        const started = await startCli(args);
        processes.push(started);
        return started;
      },
      async open(project) {
        engine = await backlot.start('serve', ...(project ? [project] : []), '--config-dir', folder);
        await page.goto(`${engine.firstLine.url}/?token=${engine.firstLine.token}`);
        await expect(page.getByTestId('studio-window')).toBeVisible();
      },
      async quit() {
        await page.goto('about:blank');
        await engine.stop();
      },
      /** Runs a command over HTTP, to set a scene or to check what the window did. */
      run: (...call) => callStudio(engine.firstLine, ...call),
      panel: (name) => page.locator(`[data-panel="${name}"]`),
      async menu(name, entry) {
        await page.getByRole('navigation', { name: 'Menus' }).getByRole('button', { name }).click();
        await page.getByRole('menuitem', { name: entry, exact: true }).click();
      },
    };
    await use(backlot);
    await page.goto('about:blank');
    await Promise.all(processes.map((started) => started.stop()));
    rmSync(folder, { recursive: true, force: true });
    expect(errors).toEqual([]);
  },
});

export { expect };
