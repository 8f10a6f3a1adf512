/** The kinds of argument. Each takes its JSON form and the text that a person would type. */
import { z } from 'zod';

/** What an argument refers to, for completion and for resolving paths. */
export type ArgKind =
  'text' | 'number' | 'switch' | 'choice' | 'path' | 'json' | 'item' | 'trait' | 'device' | 'manager';

export interface Arg<Input = unknown, Output = unknown> {
  name: string;
  kind: ArgKind;
  /** Completes "… must be". */
  expects: string;
  schema: z.ZodType<Output, Input>;
  choices?: readonly string[];
  /** `rest` takes all that remain, as a list. */
  arity: 'one' | 'optional' | 'rest';
}

type One<Input, Output = Input> = Arg<Input, Output> & { arity: 'one' };

export const MAX_NAME_LENGTH = 200;
const MAX_TEXT_LENGTH = 100_000;

function one<Input, Output>(
  name: string,
  kind: ArgKind,
  expects: string,
  schema: z.ZodType<Output, Input>,
): One<Input, Output> {
  return { name, kind, expects, schema, arity: 'one' };
}

const asText = z.union([z.string(), z.number().transform(String)]);

export function text(name: string): One<string | number, string> {
  return one(
    name,
    'text',
    `text of at most ${MAX_TEXT_LENGTH} characters`,
    asText.pipe(z.string().max(MAX_TEXT_LENGTH)),
  );
}

/** A name to give or to look up. Space around it is dropped. */
export function named(name: string, kind: ArgKind = 'text'): One<string | number, string> {
  // A trait's name is an item's name and a little more.
  const most = kind === 'trait' ? 2 * MAX_NAME_LENGTH : MAX_NAME_LENGTH;
  return one(name, kind, `a name of 1 to ${most} characters`, asText.pipe(z.string().trim().min(1).max(most)));
}

export const item = named('item', 'item');
export const trait = named('trait', 'trait');
export const device = named('device', 'device');
export const manager = named('manager', 'manager');

export function path(name = 'path'): One<string> {
  return one(name, 'path', 'the path of a file', z.string().regex(/^[^\0]{1,4096}$/));
}

const typedNumber = z
  .string()
  .trim()
  .regex(/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i)
  .transform(Number);
const asNumber = z.union([z.number(), typedNumber]);

export function number(name: string, min = -1e9, max = 1e9): One<number | string, number> {
  return one(name, 'number', `a number from ${min} to ${max}`, asNumber.pipe(z.number().min(min).max(max)));
}

export function integer(name: string, min: number, max: number): One<number | string, number> {
  return one(name, 'number', `a whole number from ${min} to ${max}`, asNumber.pipe(z.int().min(min).max(max)));
}

export function choice<const Choice extends string>(name: string, choices: readonly Choice[]): One<string, Choice> {
  const schema = z
    .string()
    .transform((typed): unknown => choices.find((option) => option.toLowerCase() === typed.trim().toLowerCase()))
    .pipe(z.custom((found) => found !== undefined)) as z.ZodType<Choice, string>;
  return { ...one(name, 'choice', `one of ${choices.join(', ')}`, schema), choices };
}

export type Switch = 'on' | 'off' | 'toggle';

const SWITCH_WORDS = new Map<string, Switch>([
  ['on', 'on'],
  ['true', 'on'],
  ['1', 'on'],
  ['off', 'off'],
  ['false', 'off'],
  ['0', 'off'],
  ['toggle', 'toggle'],
]);

export const onOff: One<string | boolean | number, Switch> = {
  ...one(
    'switch',
    'switch',
    'on, off or toggle',
    z
      .union([z.string(), z.boolean(), z.number()])
      .transform((typed) => SWITCH_WORDS.get(String(typed).trim().toLowerCase()))
      .pipe(z.custom<Switch>((found) => found !== undefined)),
  ),
  choices: ['on', 'off', 'toggle'],
};

/** A switch's new position. Left out, it toggles. */
export function switched(setting: Switch | undefined, current: boolean): boolean {
  return setting === 'on' || (setting !== 'off' && !current);
}

/** Structured data: given as it is over JSON-RPC, and as JSON text when typed. */
export function json<Schema extends z.ZodType>(
  name: string,
  expects: string,
  schema: Schema,
): One<z.input<Schema> | string, z.output<Schema>> {
  const parsed = z.preprocess((value) => {
    try {
      return typeof value === 'string' ? (JSON.parse(value) as unknown) : value;
    } catch {
      return value;
    }
  }, schema);
  return one(name, 'json', expects, parsed as z.ZodType<z.output<Schema>, z.input<Schema> | string>);
}

export function optional<Input, Output>(arg: Arg<Input, Output>): Arg<Input, Output> & { arity: 'optional' } {
  return { ...arg, arity: 'optional' };
}

export function rest<Input, Output>(arg: Arg<Input, Output>): Arg<Input, Output> & { arity: 'rest' } {
  return { ...arg, arity: 'rest' };
}
