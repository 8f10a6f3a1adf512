// Writes the generated pages of the manual. With --screenshot it also takes the README's picture of the built studio.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { builtInNodeTypes } from '../core/graph/nodes/index.ts';
import { nodeReference } from '../core/graph/reference.ts';
import { builtInCommands } from '../main/commands/builtIn.ts';
import { commandReference } from '../main/commands/reference.ts';
import { callStudio, startCli } from '../tests/support/cli.ts';
import { chromiumArguments, findChromium } from './chromium.js';

const docs = join(dirname(import.meta.dirname), 'docs');

async function takeScreenshot({ url, token }) {
  const { chromium } = await import('@playwright/test');
  const run = (...call) => callStudio({ url, token }, ...call);
  const browser = await chromium.launch({ executablePath: findChromium(), args: chromiumArguments });
  try {
    await run('ApplyPreset', 'Handheld Camera', 'Camera', await run('AddSimulator', 'moveme'));
    await run('SetViewState', 'guide', { shown: false });
    await run('RecordTake');
    await run('Wait', 8);
    await run('RecordTake');
    await run('GoToFrame', 40);
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    await page.goto(`${url}/?token=${token}`);
    await page.getByRole('button', { name: 'ItemMotion:Camera', exact: true }).dblclick();
    await run('Wait', 3);
    // The picture is drawn at full resolution once the camera is still.
    await run('LiveRate', 1);
    await run('Wait', 2.8);
    await page.screenshot({ path: join(docs, 'screenshot.png') });
  } finally {
    await browser.close();
  }
}

writeFileSync(join(docs, 'commands.md'), commandReference(builtInCommands().describe()));
writeFileSync(join(docs, 'nodes.md'), nodeReference(builtInNodeTypes().all()));

if (process.argv.includes('--screenshot')) {
  const folder = mkdtempSync(join(tmpdir(), 'backlot-'));
  const engine = await startCli(['serve', '--config-dir', folder]);
  try {
    await takeScreenshot(engine.firstLine);
  } finally {
    await engine.stop();
    rmSync(folder, { recursive: true });
  }
}
