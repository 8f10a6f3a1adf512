import { TARGET, type Graph, type GraphNode, type SocketValue, type Wire } from './graph.ts';
import { optionOf, type InputSpec, type NodeCategory, type NodeType, type NodeTypes } from './nodeType.ts';
import type { OptionSpec, SocketContext } from './nodeType.ts';
import { inputSockets, outputSockets, type OutputSocket } from './sockets.ts';

/** A node with everything resolved that an editor needs, so that clients need not know the node types. */
export interface NodeView {
  id: string;
  type: string;
  label: string;
  /** `Missing` is a node whose type is not installed. */
  category: NodeCategory | 'Target' | 'Missing';
  help: string;
  x: number;
  y: number;
  /** `value` is absent where none can be typed. */
  inputs: (InputSpec & { value?: SocketValue })[];
  outputs: OutputSocket[];
  options: (OptionSpec & { value: string })[];
}

export interface GraphView {
  nodes: NodeView[];
  wires: Wire[];
}

export type NodeTypeInfo = Pick<NodeType, 'type' | 'label' | 'category' | 'help' | 'inputs'> & {
  /** Empty where they depend on the node's options. */
  outputs: readonly OutputSocket[];
};

export function describeNodeType({ type, label, category, help, inputs, outputs }: NodeType): NodeTypeInfo {
  return { type, label, category, help, inputs, outputs: typeof outputs === 'function' ? [] : outputs };
}

export function viewGraph(graph: Graph, types: NodeTypes, context: SocketContext): GraphView {
  const view = (node: GraphNode): NodeView => {
    const type = types.find(node.type);
    const inputs = inputSockets(node, types, context);
    const common = { id: node.id, type: node.type, x: node.x, y: node.y, outputs: outputSockets(node, types, context) };
    if (type) {
      return {
        ...common,
        label: type.label,
        category: type.category,
        help: type.help,
        inputs: inputs.map((input) => ({ ...input, value: node.values[input.name] ?? input.default ?? 0 })),
        options: (type.options ?? []).map((option) => ({ ...option, value: optionOf(node, type, option.name) })),
      };
    }
    if (node.type === TARGET) {
      const help = "What arrives here drives the item. An unwired input keeps the item's own value.";
      return { ...common, label: 'Target', category: 'Target', help, inputs: [...inputs], options: [] };
    }
    return {
      ...common,
      label: node.type,
      category: 'Missing',
      help: 'This type of node is not installed. It and its wires are kept, and it gives no value.',
      inputs: graph.wires.filter((wire) => wire.to === node.id).map((wire) => ({ name: wire.input, type: 'vector' })),
      options: [],
    };
  };
  return { nodes: graph.nodes.map(view), wires: graph.wires };
}
