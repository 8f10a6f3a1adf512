import { emptyGraph, nodeSchema, TARGET, type Graph, type SocketType, type SocketValue } from '../graph/graph.ts';

/** An output of a node, to be wired to an input. */
export interface Output {
  from: string;
  output: string;
  type: SocketType;
}

type Outputs = (output?: string, type?: SocketType) => Output;
type Inputs = Record<string, Output | SocketValue>;

const COLUMN = 360;

/** Writes a graph down node by node. A place is a column and a height; the note stands above the first column. */
export class Sketch {
  readonly #graph = emptyGraph();

  node(
    type: string,
    [column, y]: [number, number],
    inputs: Inputs = {},
    options: Record<string, string> = {},
  ): Outputs {
    const { nodes } = this.#graph;
    const id = `${type}${nodes.filter((node) => node.type === type).length + 1}`;
    nodes.push(nodeSchema.parse({ id, type, x: column * COLUMN, y, options }));
    this.#feed(id, inputs);
    return (output = 'Result', socket = 'scalar') => ({ from: id, output, type: socket });
  }

  /** Wires the target, to the right of all else. */
  finish(note: string, inputs: Inputs): Graph {
    const { nodes } = this.#graph;
    nodes[0].x = Math.max(...nodes.slice(1).map(({ x }) => x)) + COLUMN;
    this.#feed(TARGET, inputs);
    this.node('Comment', [-0.75, 0], {}, { Text: note });
    return this.#graph;
  }

  #feed(to: string, inputs: Inputs): void {
    const { nodes, wires } = this.#graph;
    const byId = new Map(nodes.map((node) => [node.id, node]));
    for (const [input, source] of Object.entries(inputs)) {
      if (typeof source === 'number' || Array.isArray(source)) {
        Object.assign(byId.get(to)?.values ?? {}, { [input]: source });
        continue;
      }
      const { from, output, type } = source;
      wires.push({ from, output, to, input });
      const wired = byId.get(from)?.wired;
      if (!wired?.some(({ name }) => name === output)) wired?.push({ name: output, type });
    }
  }
}
