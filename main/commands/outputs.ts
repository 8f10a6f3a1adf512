import type { outputCommands } from '../../core/commands/outputs.ts';
import { findItem } from '../../core/project/build.ts';
import { switched } from '../../core/syntax/args.ts';
import { optionsOf } from '../outputs/options.ts';
import type { Handlers } from './context.ts';

export const outputHandlers: Handlers<typeof outputCommands> = {
  AddOutput: ({ workspace, project }, kind, address, item) =>
    workspace.outputs.add(kind, address, findItem(project, item)),
  RemoveOutput: ({ workspace }, name) => workspace.outputs.remove(name),
  EnableOutput: ({ workspace: { outputs } }, name, setting) =>
    outputs.enable(name, switched(setting, outputs.get(name).settings.enabled)),
  SetOutputItem: ({ workspace, project }, name, item) => workspace.outputs.setItem(name, findItem(project, item)),
  SetOutputOption: ({ workspace }, name, option, value) => workspace.outputs.setOption(name, option, value),
  ListOutputs: ({ workspace }) => workspace.outputs.list(),
  ListOutputKinds: ({ workspace }) =>
    workspace.outputs.kinds.all().map((entry) => {
      const { kind, label, defaultPort } = entry;
      return { kind, label, defaultPort, options: optionsOf(entry) };
    }),
};
