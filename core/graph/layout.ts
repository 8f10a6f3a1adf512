import { Graph as Diagram, layout } from '@dagrejs/dagre';
import { UserError } from '../base/errors.ts';
import type { Wire } from './graph.ts';
import type { OutputSocket } from './sockets.ts';
import type { GraphView, NodeView } from './view.ts';

export const MAX_ARRANGED_NODES = 300;
/** The sizes at which the editor draws a node. */
export const NODE_WIDTH = 264;
const HEIGHTS = { frame: 33, row: 22, note: 96, curve: 126 };
const OUTPUTS_SHOWN = 4;

/** A long list of outputs folds to its first few and those that are wired. */
export function foldedOutputs({ id, outputs }: NodeView, wires: readonly Wire[]): OutputSocket[] {
  if (outputs.length <= OUTPUTS_SHOWN + 2) return outputs;
  return outputs.filter(
    ({ name }, index) => index < OUTPUTS_SHOWN || wires.some((wire) => wire.from === id && wire.output === name),
  );
}

export function nodeHeight(node: NodeView, wires: readonly Wire[]): number {
  const rows = node.inputs.length + Math.min(node.outputs.length, foldedOutputs(node, wires).length + 1);
  const options = node.options.map(({ kind }) => HEIGHTS[kind === 'note' || kind === 'curve' ? kind : 'row']);
  return options.reduce((sum, height) => sum + height, HEIGHTS.frame + rows * HEIGHTS.row);
}

/** Each node's top left corner, in columns that flow to the right with room for the values on the wires. */
export function arrange({ nodes, wires }: GraphView): { id: string; x: number; y: number }[] {
  if (nodes.length > MAX_ARRANGED_NODES) throw new UserError(`At most ${MAX_ARRANGED_NODES} nodes can be arranged.`);
  const diagram = new Diagram().setGraph({ rankdir: 'LR', ranksep: 110, nodesep: 24 });
  for (const node of nodes) diagram.setNode(node.id, { width: NODE_WIDTH, height: nodeHeight(node, wires) });
  for (const { from, to } of wires) diagram.setEdge(from, to, {});
  layout(diagram);
  return nodes.map(({ id }) => {
    const { x, y, height } = diagram.node(id) as { x: number; y: number; height: number };
    return { id, x: Math.round(x - NODE_WIDTH / 2), y: Math.round(y - height / 2) };
  });
}
