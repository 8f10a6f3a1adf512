import { nameKey, sameName } from '../../../core/base/names.ts';
import { compileGraph } from '../../../core/graph/compile.ts';
import type { Socket } from '../../../core/graph/graph.ts';
import type { GraphHost, NodeTypes, SocketContext } from '../../../core/graph/nodeType.ts';
import type { Rigs } from '../../../core/model/rig.ts';
import { mayReorder, orderTraits } from '../../../core/project/dependencies.ts';
import { changedIds } from '../../../core/project/itemTable.ts';
import type { Project, Trait } from '../../../core/project/project.ts';
import { projectStage } from '../../../core/project/projectStage.ts';
import { ALL_INPUTS } from '../../../core/project/traitChannels.ts';
import { byPrecedence, layoutOf } from '../../../core/project/traits.ts';
import { Stage } from '../../../core/scene/stage.ts';
import type { Feeds } from './feeds.ts';
import { TraitRunner } from './traitRunner.ts';

export type TracksOf = (device: string) => Socket[];

export function socketContext(project: Project, own: Trait, tracksOf: TracksOf): SocketContext {
  return {
    tracksOf,
    inputsOf(id) {
      const trait = id ? project.traits[id] : own;
      return trait ? layoutOf(project, trait).inputs.map(({ name, type }) => ({ name, type })) : [];
    },
  };
}

/** Keeps a runner with a compiled graph for every trait of the project, and the stage that they drive. */
export class Runners {
  stage = new Stage([]);
  /** Each after the traits that it reads. */
  ordered: TraitRunner[] = [];
  readonly #nodeTypes: NodeTypes;
  readonly #feeds: Feeds;
  readonly #rigs: Rigs;
  #project: Project | undefined;
  #byId = new Map<string, TraitRunner>();
  #byItem = new Map<string, TraitRunner[]>();
  #byDevice = new Map<string, TraitRunner[]>();
  #devicesOf = new Map<string, Set<string>>();

  constructor(nodeTypes: NodeTypes, feeds: Feeds, rigs: Rigs) {
    this.#rigs = rigs;
    this.#nodeTypes = nodeTypes;
    this.#feeds = feeds;
  }

  get(trait: string): TraitRunner | undefined {
    return this.#byId.get(trait);
  }

  driversOf(item: string): readonly TraitRunner[] {
    return this.#byItem.get(item) ?? [];
  }

  /** The runners that depend on a device, directly or through other traits, in order. */
  fedBy(deviceKey: string): readonly TraitRunner[] | undefined {
    return this.#byDevice.get(deviceKey);
  }

  /** Whether a trait is among those that a device feeds. */
  feeds(deviceKey: string, trait: string): boolean {
    return this.#devicesOf.get(trait)?.has(deviceKey) ?? false;
  }

  /** The keys of the devices that feed a running graph that cannot go back for a sample: it runs on time, or on others too. */
  devicesOnGrid(): Set<string> {
    const timed = ({ running, graph }: TraitRunner): boolean =>
      running &&
      graph !== undefined &&
      (graph.timed || graph.feeds.some(({ device }) => !sameName(device, graph.feeds[0].device)));
    return new Set([...this.#byDevice].flatMap(([key, runners]) => (runners.some(timed) ? key : [])));
  }

  /** Follows an edit. Returns the runners whose graphs should run again. */
  update(project: Project, time: number): Set<TraitRunner> {
    const before = this.#project;
    const stale = new Set<TraitRunner>();
    this.#project = project;
    if (before?.traits === project.traits && before.items === project.items) return stale;

    const reordered = !before || mayReorder(before, project, changedIds(before.items, project.items));
    const { reads, membersChanged = false } = reordered ? this.#reorder(project) : {};
    this.stage = projectStage(project, this.#byItem, this.#rigs);

    for (const runner of this.ordered) {
      const trait = project.traits[runner.trait.id];
      // Graphs hold on to the runners that they read, so one coming or going concerns those that read any.
      const recompile = !runner.graph || trait.graph !== runner.trait.graph || (membersChanged && runner.graph.timed);
      runner.trait = trait;
      if (this.#followItem(runner, project, time) || recompile) stale.add(runner);
      if (recompile) this.#compile(runner, project);
    }
    if (reads) this.#indexDevices(reads);
    return stale;
  }

  /** Recentres a graph's rigs. One that has none loses its state, and starts from the item's own values. */
  recentre(runner: TraitRunner, time: number): void {
    if (runner.graph?.recentre(this.#nodeTypes)) return;
    runner.graph = undefined;
    runner.restart(ALL_INPUTS, time);
    if (this.#project) this.#compile(runner, this.#project);
  }

  #reorder(project: Project): { reads: Map<string, Trait[]>; membersChanged: boolean } {
    const { order, reads } = orderTraits(project, this.#nodeTypes);
    const known = this.#byId;
    this.#byId = new Map(order.map((t) => [t.id, known.get(t.id) ?? new TraitRunner(t, project.items[t.item])]));
    this.ordered = [...this.#byId.values()];
    this.#byItem = Map.groupBy(
      this.ordered.toSorted((a, b) => byPrecedence(a.trait, b.trait)),
      (runner) => runner.trait.item,
    );
    return { reads, membersChanged: known.size !== order.length || order.some(({ id }) => !known.has(id)) };
  }

  /** Moving an item by hand also moves a graph that works in increments. */
  #followItem(runner: TraitRunner, project: Project, time: number): boolean {
    const item = project.items[runner.trait.item];
    const old = runner.item;
    if (item === old) return false;
    runner.setItem(item);
    if (runner.source !== 'recording') runner.restart(runner.channels.editedSince(old), time);
    return true;
  }

  #compile(runner: TraitRunner, project: Project): void {
    const host: GraphHost = {
      // Wires remember their tracks' types, so compiling needs no device.
      ...socketContext(project, runner.trait, () => []),
      feed: (device, track) => this.#feeds.feed(device, track),
      traitReader: (id) => {
        const read = id ? this.#byId.get(id) : runner;
        return read && ((time) => read.read(time));
      },
      itemId: (id) => id || runner.trait.item,
      stage: () => this.stage,
    };
    const graph = compileGraph(runner.trait.graph, this.#nodeTypes, host);
    if (runner.graph) graph.inherit(runner.graph);
    runner.graph = graph;
  }

  #indexDevices(reads: Map<string, Trait[]>): void {
    const devicesOf = (this.#devicesOf = new Map<string, Set<string>>());
    this.#byDevice = new Map();
    for (const runner of this.ordered) {
      const devices = new Set(runner.graph?.feeds.map((feed) => nameKey(feed.device)));
      for (const { id } of reads.get(runner.trait.id) ?? []) devicesOf.get(id)?.forEach((name) => devices.add(name));
      devicesOf.set(runner.trait.id, devices);
      for (const device of devices) {
        const fed = this.#byDevice.get(device) ?? [];
        this.#byDevice.set(device, fed);
        fed.push(runner);
      }
    }
  }
}
