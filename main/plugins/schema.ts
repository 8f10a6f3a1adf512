/** Plug-ins are plain JavaScript, so everything that they hand over is checked. */
import { z } from 'zod';
import { UserError } from '../../core/base/errors.ts';
import { sameName } from '../../core/base/names.ts';
import { socketTypeSchema, socketValueSchema, TARGET } from '../../core/graph/graph.ts';
import { MAX_NAME_LENGTH } from '../../core/syntax/args.ts';
import type { PluginCommand, PluginExporter, PluginManager, PluginNode } from '../../plugin.d.ts';

export const API_VERSION = 1;
const MAX_STATE = 10_000;

const name = z.string().trim().min(1).max(MAX_NAME_LENGTH);
const word = name.regex(/^[a-z][\w.-]*$/i, 'must be one word that starts with a letter');
const help = z.string();

function callback<T>(): z.ZodType<T, T> {
  return z.custom<T>((value) => typeof value === 'function', 'must be a function');
}

function distinct<Entry extends z.ZodType<{ name: string }>>(entry: Entry): z.ZodArray<Entry> {
  return z
    .array(entry)
    .refine((all) => new Set(all.map((one) => one.name.toLowerCase())).size === all.length, 'has a name twice');
}

const properties = distinct(
  z
    .strictObject({
      name: word,
      label: name,
      default: z.union([z.string(), z.number(), z.boolean()]),
      help: help.optional(),
      choices: z.array(name).readonly().optional(),
      unit: z.string().optional(),
      min: z.number().optional(),
      max: z.number().optional(),
      whole: z.boolean().optional(),
    })
    .refine(
      ({ default: usual, choices, min = -Infinity, max = Infinity }) =>
        typeof usual === 'number' ? usual >= min && usual <= max : (choices?.includes(String(usual)) ?? true),
      'the default is outside its range or choices',
    ),
);

const socket = z.strictObject({ name, type: socketTypeSchema });

const node = z.strictObject({
  type: word.refine((type) => !sameName(type, TARGET), 'is taken'),
  label: name,
  category: z.enum(['Input', 'Scalar', 'Vector', 'Rotation', 'Logic', 'Filter', 'Stage']),
  help,
  inputs: distinct(socket.extend({ default: socketValueSchema.optional() })),
  outputs: distinct(socket).min(1),
  options: distinct(
    z.strictObject({ name, choices: z.array(name).min(1).optional(), default: z.string().optional() }),
  ).optional(),
  state: z.int().min(0).max(MAX_STATE).optional(),
  timed: z.boolean().optional(),
  build: callback<PluginNode['build']>(),
});

const command = z.strictObject({
  name: word,
  help,
  args: distinct(
    z.strictObject({
      name,
      type: z.enum(['text', 'number', 'item', 'trait', 'device']),
      optional: z.boolean().optional(),
    }),
  ).optional(),
  run: callback<PluginCommand['run']>(),
});

const manager = z.strictObject({
  kind: word,
  label: name,
  address: z.strictObject({ label: name, example: z.string(), help }).optional(),
  options: properties.optional(),
  start: callback<PluginManager['start']>(),
});

const exporter = z.strictObject({
  label: name,
  extensions: z.array(z.string().regex(/^[a-z\d]+$/, 'must be lower case, without a dot')).min(1),
  write: callback<PluginExporter['write']>(),
});

const menuEntry = z
  .strictObject({
    label: name,
    category: name,
    help: help.optional(),
    node: name.optional(),
    options: z.record(z.string(), z.string()).optional(),
    command: z.string().optional(),
  })
  .refine((entry) => (entry.node === undefined) !== (entry.command === undefined), 'needs a node or a command');

const graphMenu = z.strictObject({
  name,
  key: z.string().regex(/^(Shift\+)?[A-Z\d]$/, 'must be like A or Shift+A'),
  entries: z.array(menuEntry),
});

export const pluginSchema = z.strictObject({
  name,
  version: name,
  apiVersion: z.literal(API_VERSION),
  managers: z.array(manager).optional(),
  nodes: z.array(node).optional(),
  commands: z.array(command).optional(),
  exporters: z.array(exporter).optional(),
  graphMenus: z.array(graphMenu).optional(),
  settings: properties.optional(),
});

export const healthSchema = z.strictObject({
  level: z.enum(['ok', 'waiting', 'warning', 'error', 'off']),
  status: name,
  advice: help.optional(),
});

export const deviceSchema = z.strictObject({
  key: name,
  name,
  tracks: distinct(
    z.strictObject({
      name,
      type: z.enum(['button', 'scalar', 'vector', 'rotation']),
      min: z.number(),
      max: z.number(),
      unit: z.string().optional(),
      rest: z.number().optional(),
    }),
  ),
});

export const exportedFileSchema = z.strictObject({
  data: z.union([z.string(), z.instanceof(Uint8Array)], 'must be a string or a Uint8Array'),
  notes: z.array(z.string()).default(() => []),
});

/** Throws an error that names the first field that is wrong. */
export function checked<T>(what: string, schema: z.ZodType<T>, value: unknown): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  throw new UserError(`${what} is malformed${path.length > 0 ? ` at ${z.core.toDotPath(path)}` : ''}: ${message}.`);
}
