import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runCli } from '../../support/cli.ts';
import { root } from '../../support/files.ts';
import { closeTo, startStudio } from '../../support/studio.ts';
import { example, withPlugins } from './support.ts';

const files = { 'stopMotion.js': example };
const positionOf = async (studio, item) => (await studio.run('GetItem', item)).position;

async function snappedPuppet() {
  const studio = await startStudio({ folder: withPlugins(files) });
  const trait = await studio.type(`AddManager turntable
    EnableDevice "Simulated turntable" on
    AddNull Puppet
    AddTrait Puppet Motion`);
  const node = await studio.run('AddNode', trait, 'StopMotion.Snap');
  await studio.run('ConnectTrack', trait, 'Simulated turntable', 'Rim', node, 'Position');
  await studio.run('Connect', trait, node, 'Snapped', 'Target', 'Position');

  return { studio, trait, node };
}

test('its device drives an item through its node', async () => {
  const { studio } = await snappedPuppet();
  // An eighth of a turn is 0.707 on both axes.
  studio.clock.advance(0.501);
  expect(await positionOf(studio, 'Puppet')).toEqual(closeTo([0.75, 0, 0.75]));
  expect(await studio.run('ListGraphMenus')).toContainEqual(expect.objectContaining({ key: 'Shift+S' }));
});

test('a project keeps the nodes and wires of a missing plug-in, through edits, and works when it is back', async () => {
  const { studio, trait, node } = await snappedPuppet();
  const before = await studio.run('GetGraph', trait);
  rmSync(join(studio.folder, 'config/plugins/stopMotion.js'));
  const without = await studio.reopen();
  await without.run('RemoveNodes', trait, await without.run('AddNode', trait, 'Split'));
  const graph = await without.run('GetGraph', trait);
  expect(graph.nodes.find(({ id }) => id === node).category).toBe('Missing');
  expect(graph.wires).toEqual(before.wires);

  withPlugins(files, studio.folder);
  const back = await without.reopen();
  expect(await back.run('GetGraph', trait)).toEqual(before);
  back.clock.advance(0.501);
  expect(await positionOf(back, 'Puppet')).toEqual(closeTo([0.75, 0, 0.75]));
});

test('its command and exporter follow its settings, and the command is one step of Undo', async () => {
  const studio = await startStudio({ folder: withPlugins(files) });
  await studio.type('SetSetting plugin.StopMotion Spacing 2\nSetSetting plugin.StopMotion Hold 3\nAddMarks 3');
  const sheet = join(studio.folder, 'sheet.MOVES');
  await studio.run('Export', sheet, 'Mark 3');
  expect(readFileSync(sheet, 'utf8')).toMatch(/^0\t6\t0\t0\n3\t6\t0\t0\n/);
  await studio.run('Undo');
  await expect(studio.run('GetItem', 'Mark 1')).rejects.toThrow(/Mark 1/);
  await expect(studio.run('AddMarks', 'many')).rejects.toThrow(/count must be a number/);
  await expect(studio.run('AddMarks', 101)).rejects.toThrow('AddMarks: A row has at most 100 marks.');
});

test("the tutorial's lines work in backlot run, and its format in backlot export", async () => {
  const cwd = withPlugins({ 'Stop motion #1/index.js': example });
  const [, lines] = /```\n(AddManager[^`]+)```/.exec(readFileSync(join(root, 'docs/plugins.md'), 'utf8'));
  writeFileSync(join(cwd, 'lines.txt'), lines);
  const backlot = (...args) => runCli(['--config-dir', 'config', ...args], { cwd });
  expect(await backlot('run', 'lines.txt', 'a.backlot')).toMatchObject({ code: 0, stderr: '' });
  expect(await backlot('export', 'a.backlot', 'again.moves', '--item', 'Mark 2')).toMatchObject({ code: 0 });
  for (const name of ['sheet.moves', 'again.moves'])
    expect(readFileSync(join(cwd, name), 'utf8')).toMatch(/^0\t1\t0\t0\n2\t1\t0\t0\n/);
});
