import { UserError } from '../base/errors.ts';
import { findNamed } from '../base/names.ts';
import {
  canFeed,
  MAX_NODES,
  nodeSchema,
  socketWidth,
  TARGET,
  upstreamOf,
  type Graph,
  type GraphNode,
  type SocketType,
  type SocketValue,
} from './graph.ts';
import type { NodeTypes, SocketContext } from './nodeType.ts';
import { inputSockets, outputSockets } from './sockets.ts';

/** Changes a graph in place and keeps it valid. Nodes and sockets are named in any letter case. */
export class GraphEditor {
  readonly graph: Graph;
  readonly #types: NodeTypes;
  readonly #context: SocketContext;

  constructor(graph: Graph, types: NodeTypes, context: SocketContext) {
    this.graph = graph;
    this.#types = types;
    this.#context = context;
  }

  node(id: string): GraphNode {
    return findNamed('node', id, this.graph.nodes, (node) => node.id);
  }

  /** An id that is not in use: the type and a number, such as `Clamp1`. */
  freeId(type: string): string {
    if (this.graph.nodes.length >= MAX_NODES) throw new UserError(`A graph holds at most ${MAX_NODES} nodes.`);
    const taken = new Set(this.graph.nodes.map((node) => node.id));
    let number = 1;
    while (taken.has(`${type}${number}`)) number++;
    return `${type}${number}`;
  }

  /** Returns the new node's id. */
  add(typeName: string, x: number, y: number): string {
    const { type } = this.#types.get(typeName);
    const id = this.freeId(type);
    this.graph.nodes.push(nodeSchema.parse({ id, type, x, y }));
    return id;
  }

  remove(name: string): void {
    const { id } = this.node(name);
    if (id === TARGET) throw new UserError('The target node cannot be removed.');
    this.graph.nodes = this.graph.nodes.filter((node) => node.id !== id);
    this.graph.wires = this.graph.wires.filter((wire) => wire.from !== id && wire.to !== id);
    this.#forgetUnwired();
  }

  /** Replaces whatever fed the input. `assumed` is the type to take for an output that is not on offer now. */
  connect(fromName: string, outputName: string, toName: string, inputName: string, assumed?: SocketType): void {
    const from = this.node(fromName);
    const to = this.node(toName);
    const input = this.input(to, inputName);
    const outputs = outputSockets(from, this.#types, this.#context);
    if (assumed && !outputs.some(({ name }) => name === outputName)) outputs.push({ name: outputName, type: assumed });
    const output = findNamed(`output of ${from.id}`, outputName, outputs, (socket) => socket.name);
    if (!canFeed(output.type, input.type)) {
      throw new UserError(`${output.name} holds three numbers and ${input.name} takes one. Put a Split node between.`);
    }
    if (upstreamOf(this.graph, from.id).includes(to.id)) {
      throw new UserError(
        `That wire would close a loop, because ${from.id} depends on ${to.id}. A Studio Trait node reads the last value.`,
      );
    }
    this.graph.wires = this.graph.wires.filter((wire) => wire.to !== to.id || wire.input !== input.name);
    this.graph.wires.push({ from: from.id, output: output.name, to: to.id, input: input.name });
    if (!from.wired.some(({ name }) => name === output.name)) from.wired.push({ name: output.name, type: output.type });
    this.#forgetUnwired();
  }

  disconnect(toName: string, inputName: string): void {
    const { id } = this.node(toName);
    const wires = this.graph.wires.filter((wire) => wire.to === id);
    const cut = findNamed(`wired input of ${id}`, inputName, wires, (wire) => wire.input);
    this.graph.wires = this.graph.wires.filter((wire) => wire !== cut);
    this.#forgetUnwired();
  }

  setValue(name: string, inputName: string, value: SocketValue): void {
    const node = this.node(name);
    if (node.type === TARGET) throw new UserError("An unwired input of the target keeps the item's own value.");
    const input = this.input(node, inputName);
    if (typeof value !== 'number' && socketWidth(input.type) === 1) {
      throw new UserError(`${input.name} takes one number, not three.`);
    }
    node.values[input.name] = value;
  }

  setOption(name: string, optionName: string, value: string): void {
    const node = this.node(name);
    const type = this.#types.find(node.type);
    const option = findNamed(`option of ${node.id}`, optionName, type?.options ?? [], (spec) => spec.name);
    type?.checkOption?.(option.name, value);
    node.options[option.name] = option.choices ? findNamed(option.name, value, option.choices, String) : value;
  }

  input(node: GraphNode, name: string): { name: string; type: SocketType } {
    return findNamed(`input of ${node.id}`, name, inputSockets(node, this.#types, this.#context), (s) => s.name);
  }

  #forgetUnwired(): void {
    const used = new Set(this.graph.wires.map((wire) => `${wire.from}\n${wire.output}`));
    for (const node of this.graph.nodes) {
      const kept = node.wired.filter(({ name }) => used.has(`${node.id}\n${name}`));
      if (kept.length !== node.wired.length) node.wired = kept;
    }
  }
}
