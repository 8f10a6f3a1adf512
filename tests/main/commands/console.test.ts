import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { integer } from '../../../core/syntax/args.ts';
import { command } from '../../../core/syntax/spec.ts';
import { startStudio } from '../../support/studio.ts';

const logOf = async (studio, after) =>
  (await studio.run('GetLog', after)).entries.map(({ kind, text }) => `${kind}: ${text}`);

test('logs lines with their results, and stops at a failure', async () => {
  const studio = await startStudio();
  await expect(studio.run('RunLines', 'AddNull A\r\n\r\n# note\r\nSelectItem Zebra\r\nAddNull B')).rejects.toThrow(
    'Zebra',
  );
  expect(await logOf(studio)).toEqual([
    'command: AddNull A',
    'result: A',
    'command: SelectItem Zebra',
    expect.stringMatching(/^error: .*Zebra/),
  ]);
  expect(await studio.run('ListItems')).toHaveLength(1);
});

test('a mistyped line runs nothing', async () => {
  const studio = await startStudio();
  await expect(studio.run('RunLines', 'AddNull A\nAddNul B')).rejects.toThrow(/Line 2: .*Did you mean "AddNull"/);
  expect(await studio.run('ListItems')).toEqual([]);
});

test('reads on from an entry, saves and clears the log', async () => {
  const studio = await startStudio();
  await studio.run('RunLogged', 'StatusMsg', 'Prise', 'réussie\nencore');
  const { first } = await studio.run('GetLog');
  expect(await logOf(studio, first)).toEqual(['info: Prise réussie\nencore']);
  const path = join(studio.folder, 'log.txt');
  await studio.run('SaveLog', path);
  expect(readFileSync(path, 'utf8')).toMatch(/Z info {4}Prise réussie\n {33}encore\n$/);
  await expect(studio.run('SaveLog', studio.path)).rejects.toThrow("a project's name");
  await studio.run('ClearLog');
  expect(await logOf(studio)).toEqual([]);
});

test('the command list has commands that were added later', async () => {
  const studio = await startStudio();
  studio.engine.commands.add({
    name: 'Clap',
    group: 'Extra',
    spec: command('Claps.', integer('times', 1, 3)),
    handler() {},
  });
  const path = join(studio.folder, 'commands.txt');
  await studio.run('SaveCommandList', path);
  expect(readFileSync(path, 'utf8')).toContain(
    '# Extra\n\nClap times\n    Claps.\n    times: a whole number from 1 to 3\n',
  );
});

test('ClearScene can be undone, and never removes a recorded take', async () => {
  const studio = await startStudio();
  expect(await studio.type('AddNull A\nAddNull B\nParentItem A\nClearScene\nSaveScene\nListItems')).toEqual([]);
  expect(await studio.type('Undo\nListItems')).toHaveLength(2);
  const wand = await studio.addDevice('Wand');
  await studio.type('AddTrait A Motion\nLinkTrack Wand XYZ ItemMotion:A Position\nRecordTake');
  wand.perform(0.5, 20, (time) => ({ XYZ: [time, 0, 0] }));
  await expect(studio.type('Pause\nClearScene')).rejects.toThrow('recorded takes');
});

test('StudioLIVE sets and toggles LIVE!, and Redraw sends the stage', async () => {
  const studio = await startStudio();
  expect((await studio.type('StudioLIVE 1\nGetStudio')).live).toBe(true);
  expect((await studio.type('StudioLIVE\nGetStudio')).live).toBe(false);
  let sent = 0;
  studio.engine.workspace.projects.moved.on(() => sent++);
  await studio.run('Redraw');
  expect(sent).toBe(1);
});

test('a script without full access cannot run lines', async () => {
  const studio = await startStudio();
  for (const name of ['RunLines', 'RunLogged']) {
    await expect(studio.run('RunScriptText', `run('${name} ListSettings')`)).rejects.toThrow(`may not use ${name}`);
  }
});
