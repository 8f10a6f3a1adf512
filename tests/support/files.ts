import { existsSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { onTestFinished } from 'vitest';

export const root = resolve(import.meta.dirname, '../..');

/** Other projects' real files. They lie beside the checkout; tests that read them skip when they are absent. */
export const sharedData = (...parts) => join(root, '../shared/data', ...parts);
export const hasSharedData = existsSync(sharedData());

/** A folder that is removed after the test. Call it first: clean-up runs in reverse order. */
export function scratchFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'backlot-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
