import { TARGET, type GraphNode, type Socket } from './graph.ts';
import type { InputSpec, NodeTypes, SocketContext } from './nodeType.ts';

export interface OutputSocket extends Socket {
  /** A wire uses it, but the device or node type no longer offers it. */
  absent?: boolean;
}

export function inputSockets(node: GraphNode, types: NodeTypes, context: SocketContext): readonly InputSpec[] {
  return node.type === TARGET ? context.inputsOf('') : (types.find(node.type)?.inputs ?? []);
}

/** What the node offers now, then what its wires still need. A wired output keeps the type that it was wired with. */
export function outputSockets(node: GraphNode, types: NodeTypes, context: SocketContext): OutputSocket[] {
  const declared = types.find(node.type)?.outputs ?? [];
  const offered = typeof declared === 'function' ? declared(node, context) : declared;
  const wired = new Map(node.wired.map((socket) => [socket.name, socket]));
  const names = new Set(offered.map((socket) => socket.name));
  return [
    ...offered.map((socket) => wired.get(socket.name) ?? socket),
    ...node.wired.filter((socket) => !names.has(socket.name)).map((socket) => ({ ...socket, absent: true })),
  ];
}
