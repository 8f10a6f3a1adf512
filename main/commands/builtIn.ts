import { commandGroups } from '../../core/commands/index.ts';
import type { CommandSpec } from '../../core/syntax/spec.ts';
import { CommandRegistry, type Command } from '../base/commandRegistry.ts';
import { backupHandlers } from './backups.ts';
import { boothHandlers } from './booth.ts';
import { captureHandlers } from './capture.ts';
import { cameraHandlers, lightHandlers, motionHandlers } from './channels.ts';
import { characterHandlers } from './characters.ts';
import { consoleHandlers } from './console.ts';
import type { CommandContext, Handlers } from './context.ts';
import { curveHandlers } from './curves.ts';
import { deviceHandlers } from './devices.ts';
import { exportHandlers } from './export.ts';
import { graphHandlers } from './graphs.ts';
import { importHandlers } from './import.ts';
import { itemHandlers } from './items.ts';
import { keyHandlers } from './keys.ts';
import { linkHandlers } from './links.ts';
import { modelHandlers } from './models.ts';
import { outputHandlers } from './outputs.ts';
import { passHandlers } from './passes.ts';
import { phoneHandlers } from './phone.ts';
import { pluginHandlers } from './plugins.ts';
import { presetHandlers } from './presets.ts';
import { projectHandlers } from './project.ts';
import { punchHandlers } from './punch.ts';
import { rehearsalHandlers } from './rehearsal.ts';
import { scriptHandlers } from './scripts.ts';
import { selectionHandlers } from './selection.ts';
import { settingsHandlers } from './settings.ts';
import { studioHandlers, transportHandlers } from './studio.ts';
import { systemHandlers } from './system.ts';
import { takeHandlers } from './takes.ts';
import { timecodeHandlers } from './timecode.ts';
import { traitHandlers } from './traits.ts';
import { viewportHandlers } from './viewport.ts';

type Groups = typeof commandGroups;

const handlers: { [Group in keyof Groups]: Handlers<Groups[Group]> } = {
  Devices: deviceHandlers,
  Capture: captureHandlers,
  Outputs: outputHandlers,
  Phones: phoneHandlers,
  Items: itemHandlers,
  Models: modelHandlers,
  Selection: selectionHandlers,
  Motion: motionHandlers,
  Cameras: cameraHandlers,
  Lights: lightHandlers,
  Keys: keyHandlers,
  Traits: traitHandlers,
  Graphs: graphHandlers,
  Passes: passHandlers,
  Takes: takeHandlers,
  Rehearsal: rehearsalHandlers,
  'Punch-in': punchHandlers,
  Curves: curveHandlers,
  Characters: characterHandlers,
  Presets: presetHandlers,
  Booth: boothHandlers,
  Studio: studioHandlers,
  Transport: transportHandlers,
  Timecode: timecodeHandlers,
  Console: consoleHandlers,
  Viewport: viewportHandlers,
  Settings: settingsHandlers,
  Scripts: scriptHandlers,
  Import: importHandlers,
  Links: linkHandlers,
  Project: projectHandlers,
  Backups: backupHandlers,
  Export: exportHandlers,
  'Plug-ins': pluginHandlers,
  System: systemHandlers,
};

export function builtInCommands(): CommandRegistry<CommandContext> {
  const registry = new CommandRegistry<CommandContext>();
  for (const group of Object.keys(commandGroups) as (keyof Groups)[]) {
    const groupHandlers = handlers[group] as Record<string, Command<CommandContext>['handler']>;
    for (const [name, spec] of Object.entries<CommandSpec>(commandGroups[group])) {
      registry.add({ name, group, spec, handler: groupHandlers[name] });
    }
  }
  return registry;
}
