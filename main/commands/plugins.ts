import type { pluginCommands } from '../../core/commands/plugins.ts';
import { pluginFolder } from '../plugins/folder.ts';
import type { Handlers } from './context.ts';

export const pluginHandlers: Handlers<typeof pluginCommands> = {
  ListPlugins: ({ workspace }) => workspace.plugins.list(),
  GetPluginFolder: ({ workspace }) => pluginFolder(workspace.settings),
  EnablePlugin: ({ workspace }, name, setting) => workspace.plugins.enable(name, setting),
};
