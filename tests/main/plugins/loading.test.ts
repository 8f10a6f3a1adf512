import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { ManualClock } from '../../../core/time/clock.ts';
import { Settings } from '../../../main/config/settings.ts';
import { findPlugins, LOAD_SECONDS } from '../../../main/plugins/folder.ts';
import { startStudio } from '../../support/studio.ts';
import { declaring, scalarNode, withPlugins } from './support.ts';

const node = `nodes: [${scalarNode('Mine', '() => () => {}')}]`;

test.each([
  ['does not parse', 'export default {', /Unexpected end/],
  ['throws', 'throw new Error("no\\nlicence")', /^no licence$/],
  ['exits', 'process.exit(3)', /stopped/],
  ['has no default export', 'export const name = 1;', /no default export/],
  ['is too new', 'export default { apiVersion: 2, shaders: [] }', /needs version 2 .* has 1/],
  ['is malformed', declaring(`nodes: [${scalarNode('Mine', '7')}]`), /nodes\[0\]\.build: must be a function/],
  ['mistypes a key', declaring('node: []'), /"node"/],
  ['takes a command', declaring(`${node}, commands: [{ name: 'undo', help: '', run() {} }]`), /already a command/],
  ['takes a format', declaring(`${node}, exporters: [{ label: 'C', extensions: ['chan'], write() {} }]`), /already/],
  ['takes a key', declaring(`${node}, graphMenus: [{ name: 'M', key: 'D', entries: [] }]`), /already/],
])('one that %s is listed with its error and leaves nothing behind', async (_, text, error) => {
  const studio = await startStudio({ folder: withPlugins({ 'bad.js': text }) });
  expect(await studio.run('ListPlugins')).toMatchObject([
    { file: 'bad.js', status: 'failed', error: expect.stringMatching(error), provides: [] },
  ]);
  expect(studio.engine.workspace.nodeTypes.find('Mine')).toBeUndefined();
  expect(studio.engine.workspace.notices.unread[0].text).toMatch(/bad\.js was not loaded/);
});

test.each(['for (;;);', 'await new Promise(() => {});'])('loading gives up on: %s', async (hang) => {
  const folder = withPlugins({
    'a.js': `(await import('node:fs')).mkdirSync(import.meta.dirname + '/.began'); ${hang}`,
  });
  const clock = new ManualClock();
  const found = findPlugins(await Settings.open(join(folder, 'config')), clock);
  await vi.waitUntil(() => existsSync(join(folder, 'config/plugins/.began')), { timeout: 30_000 });
  clock.advance(LOAD_SECONDS);
  expect(await found).toEqual([{ file: 'a.js', error: 'It did not load within 10 seconds.' }]);
});

test('a folder loads, a second of its name does not, and a disabled one stays out after a restart', async () => {
  const folder = withPlugins({
    'a 1/index.js': "export { default } from './parts.js';",
    'a 1/parts.js': declaring(node),
    'b.mjs': declaring(''),
    'notes.txt': 'Not a plug-in.',
  });
  const studio = await startStudio({ folder });
  await studio.run('EnablePlugin', 'test', 'off');
  expect(await studio.run('ListPlugins')).toMatchObject([
    { name: 'Test', version: '2.1', status: 'loaded', enabled: false, provides: ['node Mine'] },
    { status: 'failed', error: 'a 1 is already a plug-in named "Test".' },
  ]);
  const again = await studio.reopen();
  expect(await again.run('ListPlugins')).toMatchObject([{ status: 'disabled' }, { status: 'loaded' }]);
  expect(again.engine.workspace.nodeTypes.find('Mine')).toBeUndefined();
});
