import { UserError } from '../base/errors.ts';
import type { Arg } from './args.ts';

export interface CommandSpec<Args extends readonly Arg[] = readonly Arg[], Result = unknown> {
  help: string;
  args: Args;
  /** It reaches files, the network or the settings, or has other commands run. A `path` argument implies this. */
  restricted?: boolean;
  /** Never set. It carries the result's type to handlers and clients. */
  result?: Result;
}

export function command<const Args extends readonly Arg[]>(help: string, ...args: Args): CommandSpec<Args, void> {
  return { help, args };
}

/** A command with a result: `returning<string[]>()(help, ...args)`. */
export function returning<Result>(): <const Args extends readonly Arg[]>(
  help: string,
  ...args: Args
) => CommandSpec<Args, Result> {
  return (help, ...args) => ({ help, args });
}

/** Keeps a command from scripts that the user has not given full access. */
export function restricted<Spec extends CommandSpec>(spec: Spec): Spec {
  return { ...spec, restricted: true };
}

export function allRestricted<Specs extends Record<string, CommandSpec>>(group: Specs): Specs {
  return Object.fromEntries(Object.entries(group).map(([name, spec]) => [name, restricted(spec)])) as Specs;
}

/** What a caller passes. */
export type ArgInputs<Args> = Args extends readonly [infer First, ...infer Others]
  ? First extends Arg<infer Input, unknown> & { arity: infer Arity }
    ? Arity extends 'rest'
      ? Input[]
      : Arity extends 'optional'
        ? [Input?, ...ArgInputs<Others>]
        : [Input, ...ArgInputs<Others>]
    : never
  : [];

/** What a handler gets. */
export type ArgValues<Args> = {
  -readonly [Index in keyof Args]: Args[Index] extends Arg<unknown, infer Output> & { arity: infer Arity }
    ? Arity extends 'rest'
      ? Output[]
      : Arity extends 'optional'
        ? Output | undefined
        : Output
    : never;
};

export type ResultOf<Spec> = Spec extends CommandSpec<readonly Arg[], infer Result> ? Result : never;

/** A command as clients see it. */
export interface CommandInfo {
  name: string;
  group: string;
  help: string;
  usage: string;
  args: Omit<Arg, 'schema'>[];
}

export function usageOf(name: string, spec: CommandSpec): string {
  const forms = { one: '%', optional: '[%]', rest: '[%…]' };
  return [name, ...spec.args.map((arg) => forms[arg.arity].replace('%', arg.name))].join(' ');
}

/** Wrong arguments, as opposed to a command that could not be carried out. */
export class ArgumentError extends UserError {}

/** Checks and converts arguments. An error names the argument that is wrong. */
export function parseArgs(name: string, spec: CommandSpec, given: readonly unknown[]): unknown[] {
  const usage = (): string => `Usage: ${usageOf(name, spec)}`;
  if (given.length > spec.args.length && spec.args.at(-1)?.arity !== 'rest') {
    const hint = spec.args.length > 0 ? ' Put quotes around a name with spaces.' : '';
    throw new ArgumentError(`${name} got too many arguments.${hint} ${usage()}`);
  }
  const parse = (arg: Arg, value: unknown): unknown => {
    const result = arg.schema.safeParse(value);
    if (result.success) return result.data;
    const [issue] = result.error.issues;
    const shown = typeof value === 'object' ? 'that' : JSON.stringify(value)?.slice(0, 60);
    const detail = arg.kind === 'json' ? ` (${[...issue.path, issue.message].join(': ')})` : `, not ${shown}`;
    throw new ArgumentError(`${name}: ${arg.name} must be ${arg.expects}${detail}.`);
  };
  return spec.args.map((arg, index) => {
    if (arg.arity === 'rest') return given.slice(index).map((value) => parse(arg, value));
    if (given[index] !== undefined && given[index] !== null) return parse(arg, given[index]);
    if (arg.arity === 'optional') return undefined;
    throw new ArgumentError(`${name} needs ${arg.name}. ${usage()}`);
  });
}
