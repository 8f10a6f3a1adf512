import { randomUUID } from 'node:crypto';
import { messageOf, UserError } from '../../core/base/errors.ts';
import { named, number, optional, text, type Arg } from '../../core/syntax/args.ts';
import type { PluginCommand, Studio, Values } from '../../plugin.d.ts';
import type { Command } from '../base/commandRegistry.ts';
import type { CommandRunner } from '../base/commandRunner.ts';

/** All that a plug-in's command uses of a command's context. */
export interface RunnerContext {
  workspace: { runner: CommandRunner };
}

export function commandOf(command: PluginCommand, group: string, settings: () => Values): Command<RunnerContext> {
  const { name, help } = command;
  const args = (command.args ?? []).map((declared): Arg => {
    const { name, type } = declared;
    const arg: Arg = type === 'number' ? number(name) : type === 'text' ? text(name) : named(name, type);
    return declared.optional ? optional(arg) : arg;
  });
  return {
    name,
    group,
    spec: { help, args },
    async handler({ workspace }, ...values) {
      const gesture = randomUUID();
      const started: Promise<unknown>[] = [];
      const studio: Studio = {
        settings: settings(),
        run(other, ...given) {
          const result = workspace.runner.run(other, given, gesture);
          // A forgotten `await` must not become an unhandled rejection, which would end the engine.
          started.push(result.catch(() => {}));
          return result;
        },
      };
      try {
        const result = await command.run(studio, ...(values as (string | number | undefined)[]));
        await Promise.all(started);
        return JSON.parse(JSON.stringify(result) ?? 'null') as unknown;
      } catch (error) {
        throw error instanceof UserError ? error : new UserError(`${name}: ${messageOf(error)}`);
      }
    },
  };
}
