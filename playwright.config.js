import { defineConfig } from '@playwright/test';
import { chromiumArguments, findChromium } from './scripts/chromium.js';

export default defineConfig({
  testDir: 'tests/e2e',
  testMatch: '*.spec.ts',
  workers: 1,
  reporter: 'list',
  // Software rendering on a busy machine is slow, and no test measures time.
  timeout: 150_000,
  expect: { timeout: 30_000 },
  use: {
    viewport: { width: 1440, height: 900 },
    actionTimeout: 30_000,
    screenshot: 'only-on-failure',
    launchOptions: { executablePath: findChromium(), args: chromiumArguments },
  },
});
