import type { scriptCommands } from '../../core/commands/scripts.ts';
import type { Handlers } from './context.ts';

export const scriptHandlers: Handlers<typeof scriptCommands> = {
  RunScriptText: ({ workspace, gesture }, code, value) =>
    workspace.scripts.run({ name: 'Script', code, language: 'javascript' }, { value, within: gesture }),

  RunScript: ({ workspace, gesture }, path, args) => workspace.scripts.runFile(path, { args, within: gesture }),
};
