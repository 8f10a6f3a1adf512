/** Files of every format, made by scripts/makeFixtures.js in its day and never made again. */
import { copyFileSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { generalSection } from '../../../main/config/general.ts';
import { FORMAT as SETTINGS_FORMAT } from '../../../main/config/stored.ts';
import { backupsSection } from '../../../main/store/backups.ts';
import { FORMAT_VERSION } from '../../../main/store/migrations.ts';
import { scratchFolder } from '../../support/files.ts';
import { storedRows, TRAIT } from '../../support/rig.ts';
import { closeTo, startStudio } from '../../support/studio.ts';

const fixture = (name) => join(import.meta.dirname, '../../fixtures/formats', name);
const upTo = (last) => Array.from({ length: last }, (_, index) => index + 1);

test.each(upTo(FORMAT_VERSION))('a project of format %i opens, plays and solves again', async (format) => {
  const folder = scratchFolder();
  copyFileSync(fixture(`project-${format}.backlot`), join(folder, 'test.backlot'));
  const studio = await startStudio({ folder, reopen: true });
  expect(await studio.run('GetStudio')).toMatchObject({ framesPerSecond: 25, lastFrame: 50 });
  expect((await studio.run('GetItem', 'Mark')).position).toEqual([1, 2, 3]);
  expect(await studio.run('ListTakes', TRAIT)).toMatchObject([
    { number: 1, seconds: 2, recovered: false, devices: ['Simulated wand'], gaps: [[1, 1.5]] },
  ]);
  expect((await studio.type('PlayTakes on\nGoToFrame 20\nGetItem Cam')).position).toEqual(closeTo([0.8, 1.5, -1.6]));
  await studio.run('ResolveTake', TRAIT, 1);
  expect(storedRows(studio, 2)).toEqual(storedRows(studio, 1));
});

test.each(upTo(SETTINGS_FORMAT))('settings of format %i are read', async (format) => {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'config'));
  copyFileSync(fixture(`settings-${format}.json`), join(folder, 'config', 'settings.json'));
  const { settings, unread, hub } = (await startStudio({ folder })).engine.workspace;
  expect(unread).toEqual([]);
  expect(settings.get(generalSection).NewFrameRate).toBe('23.976');
  expect(settings.get(backupsSection).Keep).toBe(3);
  expect(hub.managers()).toMatchObject([{ kind: 'window', enabled: true }]);
});
