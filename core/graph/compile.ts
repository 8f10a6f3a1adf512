import { pooledNumbers } from '../base/pooledNumbers.ts';
import { CompiledGraph, type GraphResult, type NodeRegion, type Operation, type TrackNumber } from './compiledGraph.ts';
import { socketWidth, TARGET, upstreamOf, type Graph, type GraphNode, type Socket, type Wire } from './graph.ts';
import { OP, optionOf, TIME, type GraphHost, type NodeType, type NodeTypes, type TrackFeed } from './nodeType.ts';
import { outputSockets } from './sockets.ts';

/**
 * Sorts the nodes that reach the target, drops the rest and lays the values out in one array.
 * A wire from a node of an unknown type counts as absent.
 */
export function compileGraph(graph: Graph, types: NodeTypes, host: GraphHost): CompiledGraph {
  return new Compiler(graph, types, host).compile();
}

class Compiler {
  readonly #graph: Graph;
  readonly #types: NodeTypes;
  readonly #host: GraphHost;
  readonly #initial: number[] = new Array<number>(TIME + 1).fill(0);
  readonly #operations: Operation[] = [];
  readonly #regions = new Map<string, NodeRegion>();
  readonly #feeds = new Map<string, TrackFeed[]>();
  readonly #feedWidths = new Map<TrackFeed, number>();
  #wiresInto = new Map<string, Wire[]>();

  constructor(graph: Graph, types: NodeTypes, host: GraphHost) {
    this.#graph = graph;
    this.#types = types;
    this.#host = host;
  }

  compile(): CompiledGraph {
    const nodes = new Map(this.#graph.nodes.map((node) => [node.id, node]));
    const order = upstreamOf(this.#graph, TARGET);
    const live = new Set(order);
    const wires = this.#graph.wires.filter((wire) => live.has(wire.to));
    const wiresFrom = Map.groupBy(wires, (wire) => wire.from);
    this.#wiresInto = Map.groupBy(wires, (wire) => wire.to);
    let timed = false;
    for (const id of order) {
      const node = nodes.get(id);
      const type = node && this.#types.find(node.type);
      if (!node || !type) continue;
      this.#add(node, type, new Set(wiresFrom.get(id)?.map((wire) => wire.output)));
      timed ||= type.timed === true;
    }
    const results = this.#host.inputsOf('').map((input) => this.#result(input));
    const values = pooledNumbers(this.#initial.length);
    values.set(this.#initial);
    return new CompiledGraph(values, this.#operations, results, this.#feedWidths, timed);
  }

  #result(input: Socket): GraphResult {
    const wire = this.#wireInto(TARGET, input);
    const feeds = wire ? upstreamOf(this.#graph, wire.from).flatMap((id) => this.#feeds.get(id) ?? []) : [];
    return { at: this.#source(TARGET, input) ?? -1, feeds };
  }

  #add(node: GraphNode, type: NodeType, used: Set<string>): void {
    const inputs = type.inputs.map((input) => {
      const value = node.values[input.name] ?? input.default ?? 0;
      const parts = typeof value === 'number' ? [value, value, value] : value;
      return this.#source(node.id, input) ?? this.#allocate(parts.slice(0, socketWidth(input.type)));
    });
    const sockets = outputSockets(node, this.#types, this.#host)
      .map((socket) => ({ ...socket, used: used.has(socket.name) }))
      // A device may have hundreds of tracks, so outputs that vary take room only when wired.
      .filter((socket) => socket.used || typeof type.outputs !== 'function');
    const { region, outputs } = this.#region(node.id, node.type, sockets, type.state ?? 0);
    const feeds: TrackFeed[] = [];
    const tracks: TrackNumber[] = [];
    const step = type.build({
      inputs,
      outputs,
      state: region.start + 2 * region.width + 1,
      sockets,
      host: this.#host,
      option: (name) => optionOf(node, type, name),
      feed: (device, track, width = 3) => {
        const feed = this.#host.feed(device, track);
        this.#feedWidths.set(feed, Math.max(width, this.#feedWidths.get(feed) ?? 0));
        feeds.push(feed);
        for (let part = 0; part < width; part++) tracks.push({ values: feed.values, part });
        return feed;
      },
    });
    this.#feeds.set(node.id, feeds);
    this.#regions.set(node.id, region);
    const reads = type.options?.some(
      ({ kind, name }) => kind === 'item' || (kind === 'trait' && optionOf(node, type, name)),
    );
    this.#operations.push({ step, inputs, region, reads, tracks });
  }

  #wireInto(node: string, input: Socket): Wire | undefined {
    return this.#wiresInto.get(node)?.find((wire) => wire.input === input.name);
  }

  /** Where the value that is wired to an input starts. */
  #source(node: string, input: Socket): number | undefined {
    const wire = this.#wireInto(node, input);
    const output = wire && this.#regions.get(wire.from)?.outputs.get(wire.output);
    if (!output || output.width >= socketWidth(input.type)) return output?.at;
    const { region } = this.#region('', 'spread', [input], 0);
    this.#operations.push({ step: OP.gather, inputs: [output.at, output.at, output.at], region });
    return region.start;
  }

  #region(id: string, type: string, sockets: Socket[], stateSize: number): { region: NodeRegion; outputs: number[] } {
    const start = this.#initial.length;
    const placed = sockets.map((socket) => {
      const width = socketWidth(socket.type);
      return [socket.name, { at: this.#allocate(new Array<number>(width).fill(0)), width }] as const;
    });
    const width = this.#initial.length - start;
    this.#allocate(new Array<number>(width + 1 + stateSize).fill(0));
    const region = { id, type, start, width, stateSize, outputs: new Map(placed) };
    return { region, outputs: placed.map(([, { at }]) => at) };
  }

  #allocate(values: readonly number[]): number {
    const at = this.#initial.length;
    for (const value of values) this.#initial.push(value);
    return at;
  }
}
