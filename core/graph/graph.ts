import { z } from 'zod';

export const socketTypeSchema = z.enum(['scalar', 'vector', 'rotation', 'color']);
export type SocketType = z.infer<typeof socketTypeSchema>;

export const socketSchema = z.object({ name: z.string(), type: socketTypeSchema });
export type Socket = z.infer<typeof socketSchema>;

export const socketValueSchema = z.union([z.number(), z.tuple([z.number(), z.number(), z.number()])]);
export type SocketValue = z.infer<typeof socketValueSchema>;

export const nodeSchema = z.object({
  id: z.string(),
  type: z.string(),
  x: z.number(),
  y: z.number(),
  /** By input: its value while unwired. */
  values: z.record(z.string(), socketValueSchema).default(() => ({})),
  options: z.record(z.string(), z.string()).default(() => ({})),
  /** The outputs that wires have used, so that the wires outlive an absent device or plug-in. */
  wired: z.array(socketSchema).default(() => []),
});
export type GraphNode = z.infer<typeof nodeSchema>;

export const wireSchema = z.object({ from: z.string(), output: z.string(), to: z.string(), input: z.string() });
export type Wire = z.infer<typeof wireSchema>;

export const graphSchema = z.object({ nodes: z.array(nodeSchema), wires: z.array(wireSchema) });
export type Graph = z.infer<typeof graphSchema>;

/** The id and the type of the one node that takes a graph's result. */
export const TARGET = 'Target';
/** The type of the node that gives a device's tracks. */
export const DEVICE_NODE = 'Device';

export const MAX_NODES = 2000;

export function emptyGraph(): Graph {
  return { nodes: [nodeSchema.parse({ id: TARGET, type: TARGET, x: 420, y: 0 })], wires: [] };
}

export function socketWidth(type: SocketType): number {
  return type === 'scalar' ? 1 : 3;
}

/** A number fills all three parts of a wider input. Three numbers do not fit into one. */
export function canFeed(output: SocketType, input: SocketType): boolean {
  return socketWidth(output) <= socketWidth(input);
}

/** `id` and every node that feeds it, each after its own feeders. */
export function upstreamOf(graph: Graph, id: string): string[] {
  const feeders = Map.groupBy(graph.wires, (wire) => wire.to);
  const seen = new Set<string>();
  const order: string[] = [];
  const visit = (node: string): void => {
    if (seen.has(node)) return;
    seen.add(node);
    for (const wire of feeders.get(node) ?? []) visit(wire.from);
    order.push(node);
  };
  visit(id);
  return order;
}
