/** Each change is made to a real declaration, so that describing and comparing are tested together. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command, Option } from 'commander';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { compare } from './compare.ts';
import { cliFacts, commandFacts, kindFacts, nodeFacts } from './describe/declarations.ts';
import { schemaFacts } from './describe/schemas.ts';
import { compile, TypeFacts } from './describe/types.ts';
import { args } from './sources.ts';

const { choice, integer, json, named, number, optional, rest, text } = args;

/** `breaks` and `grows` hold changed declarations by name. `factsOf` describes one. */
function changesOf(area, factsOf, released, { breaks, grows }) {
  describe(area, () => {
    test.each(Object.entries(breaks))('%s is a break', (_, changed) => {
      expect(compare(factsOf(released), factsOf(changed)).broken).not.toEqual([]);
    });
    test.each(Object.entries(grows))('%s is growth, which cannot be taken back once recorded', (_, changed) => {
      const { broken, added } = compare(factsOf(released), factsOf(changed));
      const record = [...factsOf(released), ...added];
      expect(broken).toEqual([]);
      expect(added).not.toEqual([]);
      expect(compare(record, factsOf(changed))).toEqual({ broken: [], added: [] });
      expect(compare(record, factsOf(released)).broken).not.toEqual([]);
    });
  });
}

const [x, y, way, who] = [number('x', 0, 10), number('y', 0, 10), choice('way', ['in', 'out']), optional(named('who'))];
changesOf(
  'commands',
  (all) => Object.entries(all).flatMap(([name, list]) => commandFacts(name, { args: list })),
  { Move: [x, y, way, who] },
  {
    breaks: {
      'another name': { Shift: [x, y, way, who] },
      'an argument removed': { Move: [x, y, way] },
      'arguments reordered': { Move: [y, x, way, who] },
      'an optional argument in the middle': { Move: [x, y, way, optional(text('why')), who] },
      'a new required argument': { Move: [x, y, way, who, text('why')] },
      'an optional argument made required': { Move: [x, y, way, named('who')] },
      'another kind': { Move: [x, y, way, optional(named('who', 'item'))] },
      'a higher minimum': { Move: [number('x', 1, 10), y, way, who] },
      'a lower maximum': { Move: [number('x', 0, 9), y, way, who] },
      'whole numbers only': { Move: [integer('x', 0, 10), y, way, who] },
      'a choice removed': { Move: [x, y, choice('way', ['in']), who] },
    },
    grows: {
      'a new command with a required argument': { Move: [x, y, way, who], Turn: [x] },
      'a new optional argument at the end': {
        Move: [x, y, way, who, optional(json('how', '', z.object({ by: z.int() })))],
      },
      'a required argument made optional': { Move: [x, y, optional(way), who] },
      'a last argument that repeats': { Move: [x, y, way, rest(named('who'))] },
      'a wider range': { Move: [number('x', -1, 11), y, way, who] },
      'longer text': { Move: [x, y, way, optional(text('who'))] },
      'a new choice': { Move: [x, y, choice('way', ['in', 'out', 'up']), who] },
    },
  },
);

const options = z.object({
  step: z.int().min(0),
  tags: z.array(z.string()).max(4),
  note: z.string().nullable(),
  code: z.string().regex(/^a/),
  space: z.enum(['world']).default('world'),
});
changesOf('JSON', (schema) => schemaFacts('options', schema), options, {
  breaks: {
    'a field removed': options.omit({ step: true }),
    'a new required field': options.extend({ rate: z.number() }),
    'a default removed': options.extend({ space: z.enum(['world']) }),
    'a bound that excludes its end': options.extend({ step: z.int().gt(0) }),
    'a new bound': options.extend({ step: z.int().min(0).max(99) }),
    'a shorter list': options.extend({ tags: z.array(z.string()).max(3) }),
    'a list of something else': options.extend({ tags: z.array(z.number()).max(4) }),
    'null refused': options.extend({ note: z.string() }),
    'text narrowed to a choice': options.extend({ note: z.enum(['a']).nullable() }),
    'text narrowed to a pattern': options.extend({ note: z.string().regex(/a/).nullable() }),
    'unknown fields refused': options.strict(),
  },
  grows: {
    'a new optional field': options.extend({ rate: z.number().optional() }),
    'fractions allowed': options.extend({ step: z.number().min(0) }),
    'a pattern dropped': options.extend({ code: z.string() }),
    'a choice widened to text': options.extend({ space: z.string().default('world') }),
    'a new form with its own fields': options.extend({ step: z.union([z.int().min(0), z.object({ of: z.int() })]) }),
  },
});

const socket = (name, type = 'scalar') => ({ name, type });
const mode = { name: 'Mode', kind: 'choice', choices: ['a', 'b'] };
const node = { type: 'Mix', inputs: [socket('A')], outputs: [socket('Result')], options: [mode] };
changesOf('nodes', nodeFacts, node, {
  breaks: {
    'an input renamed': { ...node, inputs: [socket('First')] },
    'an output of another type': { ...node, outputs: [socket('Result', 'vector')] },
    'another default': { ...node, inputs: [{ ...socket('A'), default: 1 }] },
    'another first choice': { ...node, options: [{ ...mode, choices: ['b', 'a'] }] },
    'an option removed': { ...node, options: [] },
  },
  grows: { 'a new socket in front': { ...node, inputs: [socket('B'), socket('A')] } },
});

const rate = { name: 'Rate', default: 60, min: 1, max: 240 };
changesOf('options of a kind', (specs) => kindFacts('output osc', specs), [rate], {
  breaks: { 'a narrower range': [{ ...rate, max: 120 }], 'another type': [{ ...rate, default: '60' }] },
  grows: { 'a new option': [rate, { name: 'Echo', default: false }] },
});

const serve = (flag = '-p, --port <n>', project = '[project]') =>
  new Command('serve').argument(project).option(flag).option('--quiet');
changesOf('the command line', (command) => cliFacts(command), serve(), {
  breaks: {
    'a flag renamed': serve('-p, --listen <n>'),
    'a short flag removed': serve('--port <n>'),
    'a flag that takes no value now': serve('-p, --port'),
    'a flag that swallows the words after it': serve('-p, --port <n...>'),
    'a new mandatory flag': serve().addOption(new Option('--host <name>').makeOptionMandatory()),
    'an argument made required': serve(undefined, '<project>'),
  },
  grows: {
    'a new flag': serve().option('--host <name>'),
    'a new subcommand': serve().addCommand(new Command('stop').argument('<id>')),
  },
});

const RESULT = `{ name: string; at: [number, number]; level: 'ok' | 'bad'; takes: { id: number }[]; by: Record<string, number>; note?: string }`;
const PLUGIN = `{ name: string; kind: 'a' | 'b'; help?: string; run(host: { now: number; log(text: string, level?: number): void }): { data: string } }`;
const edits = (source, table) =>
  Object.fromEntries(Object.entries(table).map(([name, [from, to]]) => [name, source.replace(from, to)]));
const results = {
  breaks: edits(RESULT, {
    'a field gone': ['name: string;', ''],
    'an optional field gone': ['note?: string', ''],
    'a field of another type': ['name: string', 'name: number'],
    'a field that may be missing': ['name:', 'name?:'],
    'a field that may be null': ['name: string', 'name: string | null'],
    'a field of unknown type': ['name: string', 'name: unknown'],
    'a nested field renamed': ['id:', 'key:'],
    'other values in a table': ['string, number', 'string, string'],
    'a tuple of another length': ['number, number', 'number'],
    'a value renamed': ["'bad'", "'error'"],
    'no result': [RESULT, 'void'],
  }),
  grows: edits(RESULT, {
    'a new nested field': ['id: number', 'id: number; pass: string'],
    'a field that is always there': ['note?:', 'note:'],
    'a new value': ["'bad'", "'bad' | 'off'"],
  }),
};
const plugins = {
  breaks: edits(PLUGIN, {
    'a new required field': ['name: string', 'name: string; label: string'],
    'a new required field in what it returns': ['data: string', 'data: string; size: number'],
    'an optional field made required': ['help?', 'help'],
    'a choice removed': [" | 'b'", ''],
    'less in what it is given': ['now: number;', ''],
    'a host function that needs more': ['level?', 'level'],
    'a host function with a new required argument': ['level?: number', 'level: number, tag: string'],
    'a host function that takes another type': ['text: string', 'text: number'],
  }),
  grows: edits(PLUGIN, {
    'a new optional field': ['name: string', 'name: string; icon?: { path: string }'],
    'more in what it is given': ['now: number', 'now: number; stop(reason: string): void'],
    'one more argument for it': ['}): {', '}, extra: string): {'],
    'a host function with a new optional argument': ['level?: number', 'level?: number, tag?: string'],
  }),
};

/** Compiles all the types as one program, and gives the function that describes one. */
function compiled(sources) {
  const folder = mkdtempSync(join(tmpdir(), 'backlot-'));
  const file = join(folder, 'types.ts');
  writeFileSync(file, sources.map((source, index) => `export type T${index} = ${source};`).join('\n'));
  const types = new TypeFacts(compile([file]));
  rmSync(folder, { recursive: true });
  return (way) => (source) => types[way]('It', types.exportsOf(file).get(`T${sources.indexOf(source)}`));
}

const changed = [results, plugins].flatMap(({ breaks, grows }) => Object.values({ ...breaks, ...grows }));
const typeFacts = compiled([RESULT, PLUGIN, 'void', 'Missing', ...new Set(changed)]);
changesOf('results', typeFacts('given'), RESULT, results);
changesOf('what a plug-in supplies', typeFacts('taken'), PLUGIN, plugins);

test('a command with no result may gain one', () => {
  expect(compare(typeFacts('given')('void'), typeFacts('given')(RESULT)).broken).toEqual([]);
});

test('a type that cannot be resolved is not recorded as anything', () => {
  expect(() => typeFacts('given')('Missing')).toThrow('cannot be resolved');
});

test('a break says what was promised and what is so now', () => {
  expect(compare(['GET /a: answers 200', 'GET /b: answers 200'], ['GET /a: answers 404']).broken).toEqual([
    'GET /a: answers 200 (now answers 404)',
    'GET /b: answers 200 (now gone)',
  ]);
});
