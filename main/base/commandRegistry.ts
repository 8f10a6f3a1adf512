import { messageOf, UserError } from '../../core/base/errors.ts';
import { Registry } from '../../core/base/registry.ts';
import type { Dispose } from '../../core/base/signal.ts';
import { splitCommandLine } from '../../core/syntax/line.ts';
import { parseArgs, usageOf, type CommandInfo, type CommandSpec } from '../../core/syntax/spec.ts';

export class UnknownCommandError extends UserError {}

export interface Command<Context> {
  name: string;
  group: string;
  spec: CommandSpec;
  handler(context: Context, ...args: unknown[]): unknown;
}

/** The one list of commands that buttons, keys, files and remote clients all call. */
export class CommandRegistry<Context> {
  readonly #commands = new Registry<Command<Context>>('command', (command) => command.name);

  add(command: Command<Context>): Dispose {
    return this.#commands.add(command);
  }

  /** Finds a command in any letter case and checks its arguments. */
  prepare(name: string, args: readonly unknown[]): { command: Command<Context>; values: unknown[] } {
    let command: Command<Context>;
    try {
      command = this.#commands.get(name);
    } catch (error) {
      throw new UnknownCommandError(messageOf(error));
    }
    return { command, values: parseArgs(command.name, command.spec, args) };
  }

  /** Checks a typed line without running it. Undefined for a blank line or a comment. */
  check(line: string): { name: string; args: string[] } | undefined {
    const [name, ...args] = splitCommandLine(line);
    if (name === undefined) return undefined;
    return { name: this.prepare(name, args).command.name, args };
  }

  describe(): CommandInfo[] {
    return this.#commands.all().map(({ name, group, spec }) => ({
      name,
      group,
      help: spec.help,
      usage: usageOf(name, spec),
      args: spec.args.map(({ schema, ...arg }) => arg),
    }));
  }
}
