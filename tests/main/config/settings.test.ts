import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { projectsSection } from '../../../main/config/sections.ts';
import { Settings } from '../../../main/config/settings.ts';
import { scratchFolder } from '../../support/files.ts';

async function openWith(text) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'settings.json'), text);
  return { folder, settings: await Settings.open(folder), read: (name) => readFileSync(join(folder, name), 'utf8') };
}

test('a damaged file is set aside, with a warning', async () => {
  const { folder, settings, read } = await openWith('{"projects": ');
  expect(settings.get(projectsSection)).toEqual({ recent: [] });
  expect(settings.warnings).toEqual([expect.stringContaining('was damaged')]);
  expect(readdirSync(folder).map(read)).toContain('{"projects": ');
});

test('unknown and invalid sections are kept when another is written', async () => {
  const { settings, read } = await openWith('\uFEFF{"future": 1, "projects": {"recent": 5}}');
  await settings.update(projectsSection, ({ recent }) => recent.push('a'));
  const kept = { future: 1, projects: { recent: ['a'] }, 'projects.damaged': { recent: 5 } };
  expect(JSON.parse(read('settings.json'))).toMatchObject(kept);
});
