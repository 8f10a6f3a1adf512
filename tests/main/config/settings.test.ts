import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { generalSection } from '../../../main/config/general.ts';
import { projectsSection, section } from '../../../main/config/sections.ts';
import { Settings } from '../../../main/config/settings.ts';
import { devicesSection } from '../../../main/devices/hub/settings.ts';
import { scratchFolder } from '../../support/files.ts';

async function openWith(content, folder = scratchFolder()) {
  const isText = typeof content === 'string' || Buffer.isBuffer(content);
  writeFileSync(join(folder, 'settings.json'), isText ? content : JSON.stringify(content));
  const read = (name = 'settings.json') => readFileSync(join(folder, name), 'utf8');
  return { folder, settings: await Settings.open(folder), read };
}

const addRecent = (settings, path) => settings.update(projectsSection, ({ recent }) => recent.push(path));

test('a damaged file with no good copy gives the defaults', async () => {
  const { settings } = await openWith('{"projects": ');
  expect(settings.get(projectsSection)).toEqual({ recent: [] });
  expect(settings.warnings).toEqual([expect.stringMatching(/JSON.*damaged file.*its defaults/)]);
});

test.each([
  ['cut short', '{"projects": '],
  ['empty', ''],
  ['all zeros', '\0'.repeat(100)],
  ['a list', '[]'],
  ['nested without end', `{"view":${'['.repeat(9000)}${']'.repeat(9000)}}`],
])('a file that is %s is set aside for the last good copy', async (_, text) => {
  const first = await openWith({});
  await addRecent(first.settings, 'a');
  const { folder, settings, read } = await openWith(text, first.folder);
  expect(settings.get(projectsSection).recent).toEqual(['a']);
  expect(settings.warnings).toEqual([expect.stringMatching(/not a settings file.*last good copy/)]);
  expect(read(readdirSync(folder).find((name) => name.includes('damaged')))).toBe(text);
  expect((await Settings.open(folder)).warnings).toEqual([]);
});

test('a file that is damaged while the studio runs is set aside before the next write', async () => {
  const { folder, settings, read } = await openWith({ future: 1 });
  writeFileSync(join(folder, 'settings.json'), '{"half an edit');
  await addRecent(settings, 'a');
  expect(read(readdirSync(folder).find((name) => name.includes('damaged')))).toBe('{"half an edit');
  expect(JSON.parse(read())).toEqual({ format: 1, future: 1, projects: { recent: ['a'] } });
});

test('a file saved as UTF-16 with CRLF is read', async () => {
  const { settings } = await openWith(Buffer.from('\uFEFF{\r\n"projects": {"recent": ["é"]}}\r\n', 'utf16le'));
  expect(settings.get(projectsSection).recent).toEqual(['é']);
});

test('unknown keys are kept at every level, even by a schema that strips them', async () => {
  const rig = section('rig', z.object({ arms: z.array(z.object({ length: z.number() })).default([]) }));
  const { settings, read } = await openWith({ future: 1, rig: { mood: 2, arms: [{ length: 3, tint: { r: 4 } }] } });
  await settings.update(rig, ({ arms }) => (arms[0].length = 5));
  expect(JSON.parse(read())).toEqual({ format: 1, future: 1, rig: { mood: 2, arms: [{ length: 5, tint: { r: 4 } }] } });
});

test('a bad entry costs only itself, and is kept and named once', async () => {
  const devices = { managers: [{ kind: 'a' }, 7, { kind: 'b', enabled: 'no' }, { kind: 'c' }] };
  const { folder, settings, read } = await openWith({ devices, general: { NewLength: -1, NewFrameRate: '25' } });
  expect(settings.get(devicesSection).managers.map(({ kind }) => kind)).toEqual(['a', 'c']);
  expect(settings.get(generalSection)).toMatchObject({ NewLength: 10, NewFrameRate: '25' });
  expect(settings.warnings).toEqual([
    expect.stringContaining('(managers.1, managers.2)'),
    expect.stringContaining('(NewLength)'),
  ]);
  await addRecent(settings, 'a');
  expect(JSON.parse(read())['devices.damaged']).toEqual(devices);
  const again = await Settings.open(folder);
  again.get(devicesSection);
  expect(again.warnings).toEqual([]);
});

test('a file from a newer release is used and never written', async () => {
  const text = '{"format": 2, "projects": {"recent": ["a", {"path": "b"}]}}';
  const { folder, settings, read } = await openWith(text);
  await addRecent(settings, 'c');
  expect(settings.warnings[0]).toContain('newer release');
  expect(read()).toBe(text);
  expect((await Settings.open(folder)).get(projectsSection).recent).toEqual(['a', 'c']);
});

test('a replacement that cannot be written changes nothing', async () => {
  const folder = scratchFolder();
  const settings = await Settings.open(folder);
  mkdirSync(join(folder, 'settings.json'));
  await expect(settings.replace({ projects: { recent: ['a'] } }, {})).rejects.toThrow('it is a folder');
  expect(settings.get(projectsSection).recent).toEqual([]);
});

test('a kill during a write loses nothing that was saved', { timeout: 120_000 }, async () => {
  const ballast = 'x'.repeat(1_000_000);
  const { folder, read } = await openWith({ ballast });
  const module = (name) => JSON.stringify(new URL(`../../../main/config/${name}.ts`, import.meta.url));
  const writer = `
    import { Settings } from ${module('settings')};
    import { projectsSection } from ${module('sections')};
    const settings = await Settings.open(process.argv[1]);
    for (;;) {
      await settings.update(projectsSection, ({ recent }) => recent.push(String(recent.length)));
      console.log(String(settings.get(projectsSection).recent.length));
    }`;
  for (const delay of [0, 3, 6, 10, 15, 25]) {
    const child = spawn(process.execPath, ['--input-type=module', '-e', writer, folder]);
    let saved = 0;
    createInterface(child.stdout)
      .on('line', (line) => (saved = Number(line)))
      .once('line', () => setTimeout(() => child.kill('SIGKILL'), delay));
    await once(child, 'close');
    const settings = await Settings.open(folder);
    expect(saved).toBeGreaterThan(0);
    expect(settings.get(projectsSection).recent.length).toBeGreaterThanOrEqual(saved);
    expect(settings.warnings).toEqual([]);
    expect(JSON.parse(read()).ballast === ballast).toBe(true);
  }
});
