// The whole suite: Vitest, then Playwright, then one line that sums them.
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fail, readJson, root, run, setUp } from './setup.js';
import { summarise } from './testSummary.js';

const node = setUp();
const playwrightCli = 'node_modules/@playwright/test/cli.js';

async function installChromium() {
  const { findChromium } = await import('./chromium.js');
  if (findChromium()) return;
  console.error('Installing Chromium for the browser tests…');
  // Ubuntu's package of that name is only a pointer to a snap.
  if (process.getuid?.() === 0 && existsSync('/etc/debian_version') && !existsSync('/etc/lsb-release')) {
    const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
    run('apt-get', ['update', '-qq'], { env });
    run('apt-get', ['install', '-y', '-qq', '--no-install-recommends', 'chromium', 'fonts-liberation'], { env });
  } else {
    run(node, [playwrightCli, 'install', '--no-shell', 'chromium']);
  }
  if (!findChromium()) fail('No Chromium could be installed. Install one, or set BACKLOT_CHROMIUM to its path.');
}

function runTests(reportFile, args, env = {}) {
  rmSync(reportFile, { force: true });
  // Nearly every test starts a thread or a process, which then need not compile the same modules again.
  const NODE_COMPILE_CACHE = join(root, '.cache', 'compiled');
  const succeeded = run(node, args, { env: { ...process.env, NODE_COMPILE_CACHE, ...env } });
  return { succeeded, report: readJson(reportFile) };
}

await installChromium();
const vitestReport = join(root, '.cache', 'vitest.json');
const playwrightReport = join(root, '.cache', 'playwright.json');
const { passed, failed, skipped } = summarise(
  runTests(vitestReport, [
    'node_modules/vitest/vitest.mjs',
    'run',
    '--reporter=default',
    '--reporter=json',
    `--outputFile.json=${vitestReport}`,
  ]),
  runTests(playwrightReport, [playwrightCli, 'test', '--reporter=list,json'], {
    PLAYWRIGHT_JSON_OUTPUT_FILE: playwrightReport,
  }),
);
console.log(`\n${passed} passed, ${failed} failed, ${skipped} skipped`);
process.exitCode = failed > 0 ? 1 : 0;
