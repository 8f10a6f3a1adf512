import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { command } from '../../../core/syntax/spec.ts';
import { builtInCommands } from '../../../main/commands/builtIn.ts';
import { isOpenToScripts } from '../../../main/scripts/access.ts';
import { startStudio } from '../../support/studio.ts';

/** Groups that act on the stage and the studio. A command in any other must be restricted or named below. */
const STAGE_GROUPS =
  `Curves Devices Items Selection Motion Cameras Lights Keys Traits Graphs Takes Passes Characters Studio Transport
  Viewport Rehearsal Punch-in Timecode Models`.split(/\s+/);
const ALSO_OPEN = `Undo Redo CheckExport ListExportFormats ListCommands Wait CancelJob StepLens
  ListBoards ListReadyBoards EnableBoard StatusMsg ListImportFormats ClearScene SaveScene ListOutputs ListOutputKinds`.split(
  /\s+/,
);

test('no command that leads outside the studio is open to scripts', () => {
  const open = builtInCommands()
    .describe()
    .filter(({ name }) => isOpenToScripts(name));
  const suspect = ({ name, group, args }) =>
    !(STAGE_GROUPS.includes(group) || ALSO_OPEN.includes(name)) ||
    args.some((arg) => ['path', 'manager'].includes(arg.kind) || /^(address|line|code|file|url)$/.test(arg.name));
  expect(open.filter(suspect).map(({ name }) => name)).toEqual([]);
  expect(open.map(({ name }) => name)).toEqual(expect.arrayContaining(['AddNull', 'RecordTake', ...ALSO_OPEN]));
});

test('restricted commands are refused until the user allows them, which an import cannot do', async () => {
  const { run, type, folder, engine } = await startStudio();
  engine.commands.add({ name: 'Added', group: 'Items', spec: command('From a plug-in.'), handler() {} });
  const path = join(folder, 'copy.backlot');
  const save = () => run('RunScriptText', 'command("savescenecopy", value)', path);
  await expect(save()).rejects.toThrow('Script, line 1: Scripts may not use SaveSceneCopy');
  for (const line of ['SetSetting scripts FullAccess on', 'RunScriptText 1', 'Added']) {
    await expect(run('RunScriptText', 'run(value)', line)).rejects.toThrow('Scripts may not use');
  }
  expect(existsSync(path)).toBe(false);

  await type('SetSetting scripts FullAccess on');
  await save();
  expect(existsSync(path)).toBe(true);

  await run('ExportSettings', join(folder, 'settings.json'));
  await type('SetSetting scripts FullAccess off');
  await run('ImportSettings', join(folder, 'settings.json'));
  expect(await type('GetSetting scripts FullAccess')).toBe(false);
});
