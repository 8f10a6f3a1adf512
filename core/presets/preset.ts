/** A saved graph or character. It holds no ids: items, traits and devices are referred to by name. */
import { z } from 'zod';
import { messageOf, UserError } from '../base/errors.ts';
import { findNamed, nameKey } from '../base/names.ts';
import { MAX_NODES, nodeSchema, TARGET, upstreamOf, wireSchema, type Graph } from '../graph/graph.ts';
import type { NodeTypes } from '../graph/nodeType.ts';
import { itemSchema } from '../scene/item.ts';
import { MAX_NAME_LENGTH } from '../syntax/args.ts';

export const PRESET_FORMAT = 'backlot-preset';
export const PRESET_VERSION = 1;
export const PRESET_EXTENSION = 'json';
const MAX_TRAITS = 256;
const MAX_ALL_NODES = 10_000;

const name = z.string().trim().min(1).max(MAX_NAME_LENGTH);

const itemEntry = itemSchema
  .pick({ type: true, pivot: true, values: true, properties: true })
  .extend({ name, parent: name.nullable().default(null) });

const traitEntry = z.object({
  item: name,
  channel: name,
  graph: z.object({ nodes: z.array(nodeSchema).max(MAX_NODES), wires: z.array(wireSchema).max(10 * MAX_NODES) }),
});

export const presetSchema = z.object({
  format: z.literal(PRESET_FORMAT),
  version: z.literal(PRESET_VERSION),
  description: z.string().default(''),
  /** Null for a single graph. */
  character: name.nullable().default(null),
  /** The first stands for the item that the preset is applied to. */
  items: z.array(itemEntry).min(1).max(MAX_TRAITS),
  traits: z.array(traitEntry).min(1).max(MAX_TRAITS),
});
export type Preset = z.infer<typeof presetSchema>;

function refuseRepeats(noun: string, names: string[]): void {
  const seen = new Set<string>();
  for (const each of names) {
    if (seen.has(nameKey(each))) throw new UserError(`The ${noun} "${each}" appears twice.`);
    seen.add(nameKey(each));
  }
}

/** Refuses what the editor would not have made. The target's inputs depend on the item, so applying checks those. */
function checkGraph(graph: Graph, types: NodeTypes): void {
  refuseRepeats(
    'node',
    graph.nodes.map(({ id }) => id),
  );
  refuseRepeats(
    'wire into',
    graph.wires.map(({ to, input }) => `${to} ${input}`),
  );
  const nodes = new Map(graph.nodes.map((node) => [node.id, node]));
  if (nodes.get(TARGET)?.type !== TARGET) throw new UserError('A graph has no target node.');
  for (const node of graph.nodes) {
    if (node.id === TARGET) continue;
    const type = types.get(node.type);
    node.type = type.type;
    for (const { name, choices } of type.options ?? []) {
      const value = node.options[name] as string | undefined;
      if (value === undefined) continue;
      type.checkOption?.(name, value);
      if (choices) node.options[name] = findNamed(name, value, choices, String);
    }
  }
  for (const { from, output, to, input } of graph.wires) {
    const [source, sink] = [nodes.get(from), nodes.get(to)];
    const declared = source && types.find(source.type)?.outputs;
    const outputs = typeof declared === 'function' ? source?.wired : declared;
    const takes = to === TARGET || (sink && types.get(sink.type).inputs.some(({ name }) => name === input));
    if (!takes || !outputs?.some(({ name }) => name === output)) {
      throw new UserError(`The wire from ${output} of ${from} to ${input} of ${to} has a loose end.`);
    }
  }
  const everything = graph.nodes.map(({ id }) => ({ from: id, output: '', to: '\0', input: '' }));
  const order = upstreamOf({ ...graph, wires: [...graph.wires, ...everything] }, '\0');
  const rank = new Map(order.map((id, index) => [id, index]));
  const back = graph.wires.find(({ from, to }) => (rank.get(from) ?? 0) >= (rank.get(to) ?? 0));
  if (back) throw new UserError(`The wire from ${back.from} to ${back.to} closes a loop.`);
}

function checked(data: unknown, types: NodeTypes): Preset {
  const result = presetSchema.safeParse(data);
  if (!result.success) {
    const [{ path, message }] = result.error.issues;
    throw new UserError(`${path.join('.')}: ${message}.`);
  }
  const { items, traits } = result.data;
  if (traits.reduce((sum, { graph }) => sum + graph.nodes.length, 0) > MAX_ALL_NODES) {
    throw new UserError(`A preset holds at most ${MAX_ALL_NODES} nodes.`);
  }
  const listed = (wanted: string): string => findNamed('item', wanted, items, (item) => item.name).name;
  refuseRepeats(
    'item',
    items.map((item) => item.name),
  );
  for (const item of items) item.parent &&= listed(item.parent);
  for (const trait of traits) {
    trait.item = listed(trait.item);
    checkGraph(trait.graph, types);
  }
  refuseRepeats(
    'trait',
    traits.map(({ item, channel }) => `${item}.${channel}`),
  );
  return result.data;
}

/** `source` names the file in errors. */
export function parsePreset(text: string, source: string, types: NodeTypes): Preset {
  const oneLine = (error: unknown): string => messageOf(error).replace(/\s+/g, ' ').slice(0, 300);
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (error) {
    throw new UserError(`${source} is not valid JSON: ${oneLine(error)}.`);
  }
  const { format, version } = (data ?? {}) as Record<string, unknown>;
  if (format !== PRESET_FORMAT) throw new UserError(`${source} is not a Backlot preset.`);
  if (typeof version === 'number' && version > PRESET_VERSION) {
    throw new UserError(
      `${source} comes from a newer release of Backlot (preset version ${version}; this one reads up to ${PRESET_VERSION}).`,
    );
  }
  try {
    return checked(data, types);
  } catch (error) {
    throw new UserError(`${source} is not a usable preset. ${oneLine(error)}`);
  }
}
