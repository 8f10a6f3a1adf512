import type { ArgInputs, ResultOf } from '../syntax/spec.ts';
import { backupCommands } from './backups.ts';
import { boothCommands } from './booth.ts';
import { captureCommands } from './capture.ts';
import { cameraCommands, lightCommands, motionCommands } from './channels.ts';
import { characterCommands } from './characters.ts';
import { consoleCommands } from './console.ts';
import { curveCommands } from './curves.ts';
import { deviceCommands } from './devices.ts';
import { exportCommands } from './export.ts';
import { graphCommands } from './graphs.ts';
import { importCommands } from './import.ts';
import { itemCommands } from './items.ts';
import { keyCommands } from './keys.ts';
import { linkCommands } from './links.ts';
import { modelCommands } from './models.ts';
import { outputCommands } from './outputs.ts';
import { passCommands } from './passes.ts';
import { phoneCommands } from './phone.ts';
import { pluginCommands } from './plugins.ts';
import { presetCommands } from './presets.ts';
import { projectCommands, systemCommands } from './project.ts';
import { punchCommands } from './punch.ts';
import { rehearsalCommands } from './rehearsal.ts';
import { scriptCommands } from './scripts.ts';
import { selectionCommands } from './selection.ts';
import { settingsCommands } from './settings.ts';
import { studioCommands, transportCommands } from './studio.ts';
import { takeCommands } from './takes.ts';
import { timecodeCommands } from './timecode.ts';
import { traitCommands } from './traits.ts';
import { viewportCommands } from './viewport.ts';

/** Every built-in command, declared once. The engine adds a handler for each; clients take their types from here. */
export const commandGroups = {
  Devices: deviceCommands,
  Capture: captureCommands,
  Outputs: outputCommands,
  Phones: phoneCommands,
  Items: itemCommands,
  Models: modelCommands,
  Selection: selectionCommands,
  Motion: motionCommands,
  Cameras: cameraCommands,
  Lights: lightCommands,
  Keys: keyCommands,
  Traits: traitCommands,
  Graphs: graphCommands,
  Passes: passCommands,
  Takes: takeCommands,
  Rehearsal: rehearsalCommands,
  'Punch-in': punchCommands,
  Curves: curveCommands,
  Characters: characterCommands,
  Presets: presetCommands,
  Booth: boothCommands,
  Studio: studioCommands,
  Transport: transportCommands,
  Timecode: timecodeCommands,
  Console: consoleCommands,
  Viewport: viewportCommands,
  Settings: settingsCommands,
  Scripts: scriptCommands,
  Import: importCommands,
  Links: linkCommands,
  Project: projectCommands,
  Backups: backupCommands,
  Export: exportCommands,
  'Plug-ins': pluginCommands,
  System: systemCommands,
};

type Intersection<Union> = (Union extends unknown ? (all: Union) => void : never) extends (all: infer All) => void
  ? All
  : never;

export type Commands = Intersection<(typeof commandGroups)[keyof typeof commandGroups]>;
export type CommandName = keyof Commands;
export type CommandArgs<Name extends CommandName> = ArgInputs<Commands[Name]['args']>;
export type CommandResult<Name extends CommandName> = ResultOf<Commands[Name]>;
