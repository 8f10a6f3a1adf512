import type { Graph } from './graph.ts';
import type { NodeTypes } from './nodeType.ts';

export type ReferenceKind = 'trait' | 'item' | 'device';

/** A copy of a graph in which every option that names a trait, an item or a device has gone through `replace`. */
export function mapReferences(
  graph: Graph,
  types: NodeTypes,
  replace: (kind: ReferenceKind, value: string) => string,
): Graph {
  const copy = JSON.parse(JSON.stringify(graph)) as Graph;
  for (const { type, options } of copy.nodes) {
    for (const { name, kind } of types.find(type)?.options ?? []) {
      const refers = kind === 'trait' || kind === 'item' || kind === 'device';
      if (refers && options[name]) options[name] = replace(kind, options[name]);
    }
  }
  return copy;
}
