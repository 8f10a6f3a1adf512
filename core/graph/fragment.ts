/** Nodes and the wires between them, cut loose from their graph for the clipboard. */
import { z } from 'zod';
import { UserError } from '../base/errors.ts';
import { nameKey } from '../base/names.ts';
import type { GraphEditor } from './edit.ts';
import { nodeSchema, TARGET, wireSchema, type Graph } from './graph.ts';

export const MAX_FRAGMENT_NODES = 300;
const MAX_FRAGMENT_WIRES = 3000;
const place = z.number().min(-1e9).max(1e9);

export const fragmentSchema = z.object({
  nodes: z
    .array(nodeSchema.extend({ x: place, y: place }))
    .min(1)
    .max(MAX_FRAGMENT_NODES),
  wires: z.array(wireSchema).max(MAX_FRAGMENT_WIRES),
});

/** With no names, the whole graph. The target is never copied. */
export function copyNodes(editor: GraphEditor, names: readonly string[]): Graph {
  const { nodes, wires } = editor.graph;
  const ids = new Set(names.length > 0 ? names.map((name) => editor.node(name).id) : nodes.map(({ id }) => id));
  ids.delete(TARGET);
  if (ids.size === 0) throw new UserError('There is nothing to copy: the target stays with its trait.');
  if (ids.size > MAX_FRAGMENT_NODES) throw new UserError(`At most ${MAX_FRAGMENT_NODES} nodes can be copied at once.`);
  return fragmentSchema.parse({
    nodes: nodes.filter(({ id }) => ids.has(id)),
    wires: wires.filter(({ from, to }) => ids.has(from) && ids.has(to)),
  });
}

/**
 * Adds a fragment with its top left corner at `x`, `y` and returns the new ids. It is first rebuilt in `scratch`, an
 * editor of an empty graph, so that it passes the same checks as any edit.
 */
export function pasteNodes(
  editor: GraphEditor,
  scratch: GraphEditor,
  fragment: Graph,
  x?: number,
  y?: number,
): string[] {
  const left = Math.min(...fragment.nodes.map((node) => node.x));
  const top = Math.min(...fragment.nodes.map((node) => node.y));
  const built = new Map<string, { id: string; wired: Graph['nodes'][number]['wired'] }>();
  for (const node of fragment.nodes) {
    if (built.has(nameKey(node.id)))
      throw new UserError(`The fragment has two nodes named "${node.id.slice(0, 200)}".`);
    const id = scratch.add(node.type, node.x - left + (x ?? left), node.y - top + (y ?? top));
    for (const [name, value] of Object.entries(node.options)) scratch.setOption(id, name, value);
    for (const [name, value] of Object.entries(node.values)) scratch.setValue(id, name, value);
    built.set(nameKey(node.id), { id, wired: node.wired });
  }
  for (const wire of fragment.wires) {
    const [from, to] = [built.get(nameKey(wire.from)), built.get(nameKey(wire.to))];
    if (!from || !to) throw new UserError('The fragment has a wire to a node that it does not hold.');
    scratch.connect(from.id, wire.output, to.id, wire.input, from.wired.find(({ name }) => name === wire.output)?.type);
  }
  const ids: Record<string, string> = {};
  for (const node of scratch.graph.nodes) {
    ids[node.id] = editor.freeId(node.type);
    editor.graph.nodes.push({ ...node, id: ids[node.id] });
  }
  editor.graph.wires.push(...scratch.graph.wires.map((wire) => ({ ...wire, from: ids[wire.from], to: ids[wire.to] })));
  return Object.values(ids);
}
