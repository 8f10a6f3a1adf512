import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { preferences } from '../../../main/config/preferences.ts';
import { startStudio } from '../../support/studio.ts';

const crew = preferences({
  name: 'crew',
  label: 'Crew',
  fields: [
    { name: 'Calls', label: 'Calls', shape: 'list', default: ['Action'] },
    { name: 'Roles', label: 'Roles', shape: 'table', default: {} },
    { name: 'Password', label: 'Password', default: '', secret: true },
  ],
});

async function start() {
  const studio = await startStudio();
  studio.engine.workspace.settingsSections.add(crew);
  const file = join(studio.folder, 'carried.json');
  const importing = (content) => {
    writeFileSync(file, JSON.stringify(content));
    return studio.run('ImportSettings', file);
  };
  return { ...studio, file, importing };
}

test('values, lists and tables are set, read and reset', async () => {
  const { type } = await start();
  expect(await type('SetSetting General newlength 4\nGetSetting general NewLength')).toBe(4);
  expect(await type('SetSetting crew Calls Cut "Back to one"\nGetSetting crew Calls')).toEqual(['Cut', 'Back to one']);
  expect(await type('SetSetting crew Roles A wide B close\nGetSetting crew Roles')).toEqual({ A: 'wide', B: 'close' });
  expect(await type('ResetSettings crew Calls\nGetSetting crew Calls')).toEqual(['Action']);
  expect(await type('GetSetting crew Roles')).toHaveProperty('A');
  expect(await type('ResetSettings crew\nGetSetting crew Roles')).toEqual({});
});

test.each([
  ['general NewLength 0', 'from 1 to 7200'],
  ['general NewLenght 5', 'Did you mean "NewLength"'],
  ['general NewLength', 'takes one value'],
  ['crew Roles A', 'needs a value for "A"'],
  ['crew Roles A 1 A 2', 'twice'],
])('SetSetting %s is refused', async (words, cause) => {
  await expect((await start()).type(`SetSetting ${words}`)).rejects.toThrow(cause);
});

test('a new project has the preferred rate and length', async () => {
  const { type, run, folder } = await start();
  await type('SetSetting general NewFrameRate 23.976\nSetSetting general NewLength 5');
  await run('NewScene', join(folder, 'new.backlot'));
  expect(await run('GetStudio')).toMatchObject({ framesPerSecond: 24000 / 1001, lastFrame: 120 });
});

test('settings are carried to another studio without secrets', async () => {
  const [from, to] = [await start(), await start()];
  await from.type('SetSetting crew Password swordfish\nSetSetting crew Roles A wide');
  await to.type('SetSetting crew Password marlin');
  await from.run('ExportSettings', from.file);
  expect(readFileSync(from.file, 'utf8') + JSON.stringify(await from.run('ListSettings'))).not.toContain('swordfish');
  await to.run('ImportSettings', from.file);
  expect(to.engine.workspace.settings.get(crew)).toMatchObject({ Roles: { A: 'wide' }, Password: 'marlin' });
  await expect(from.run('ExportSettings', join(from.folder, 'config/settings.json'))).rejects.toThrow('its own');
});

test.each([
  [{ general: { NewLength: 3 }, crew: { Calls: ['Cut', 5] } }, 'crew.Calls.1 is not valid'],
  [{ format: 2, general: { NewLength: 3 } }, 'newer release'],
  [{ name: 'a package' }, 'holds no Backlot settings'],
])('importing %j changes nothing', async (content, cause) => {
  const { importing, type } = await start();
  await expect(importing(content)).rejects.toThrow(cause);
  expect(await type('GetSetting general NewLength')).toBe(10);
});

test('imported managers and layout wait for a restart, and listeners stay off', async () => {
  const studio = await start();
  const managers = [{ kind: 'intersense', address: '127.0.0.1:5001', enabled: true }];
  const { notes } = await studio.importing({ devices: { managers }, view: { layout: 'theirs' }, stranger: {} });
  expect(notes).toEqual([
    expect.stringContaining('Restart'),
    expect.stringContaining('intersense@127.0.0.1:5001'),
    'Passed over: stranger.',
  ]);
  await studio.run('SetViewState', 'layout', 'saved on closing');
  const next = await studio.reopen();
  expect(await next.run('GetViewState', 'layout')).toBe('theirs');
  expect(await next.run('ListManagers')).toMatchObject([{ kind: 'intersense', enabled: false }]);
  await next.run('SetViewState', 'layout', 'mine');
  expect(await (await next.reopen()).run('GetViewState', 'layout')).toBe('mine');
});

test('imported boards arrive at once, with their scripts unarmed whatever the file says', async () => {
  const { importing, run } = await start();
  const controls = [
    { id: 1, commands: ['NextFrame'] },
    { id: 2, script: 'run("Undo")', unconfirmed: false },
  ];
  const { notes } = await importing({ booth: { boards: [{ name: 'Theirs', controls }] } });
  expect(notes).toEqual([expect.stringContaining('Control Booth')]);
  expect((await run('ListBoards'))[0].controls.map((control) => control.unconfirmed)).toEqual([false, true]);
});
