import type { NodeTypes } from '../../../core/graph/nodeType.ts';
import { namedBy } from '../../../core/project/dependencies.ts';
import type { Project, Take, Trait } from '../../../core/project/project.ts';
import type { TraitSource } from '../../../core/protocol/messages.ts';
import type { Item } from '../../../core/scene/item.ts';
import type { TraitRunner } from './traitRunner.ts';

/** All that running graphs could read of the stage, from a time on the clock until the next. */
export interface Surrounding {
  clock: number;
  items: Item[];
  traits: { trait: Trait; source: TraitSource; take: (Take & { recording: number }) | undefined }[];
}

/** Half an hour of dragging an item that a graph reads. Beyond it the oldest give way. */
const MAX_SURROUNDINGS = 100_000;

/** Remembers what graphs that read other items and traits saw there, so that they can be run again. */
export class Surroundings {
  readonly #nodeTypes: NodeTypes;
  #history: Surrounding[] = [];

  constructor(nodeTypes: NodeTypes) {
    this.#nodeTypes = nodeTypes;
  }

  /** Call when the project or the sources of traits have changed. Says whether it had anything to add. */
  follow(project: Project, runners: readonly TraitRunner[], clock: number): boolean {
    const named = runners
      .filter(({ running, graph }) => running && graph !== undefined && graph.readers.length > 0)
      .map(({ trait }) => namedBy(project, trait, this.#nodeTypes));
    if (named.length === 0) return false;
    const itemIds = new Set(named.flatMap(({ items }) => [...items]));
    const traitIds = new Set(named.flatMap(({ traits }) => [...traits]));
    const read = runners.filter(({ trait }) => traitIds.has(trait.id) || itemIds.has(trait.item));
    const items = [...new Set([...itemIds, ...read.map(({ trait }) => trait.item)])].map((id) => project.items[id]);
    const traits = read.map(({ trait, source, playback }) => ({
      trait,
      source,
      take: playback?.take as Surrounding['traits'][number]['take'],
    }));
    const last = this.#history.at(-1);
    const now = { clock, items, traits };
    if (last && same(last, now)) return false;
    if (this.#history.push(now) > MAX_SURROUNDINGS) this.#history.shift();
    return true;
  }

  /** From the one that held at a time on. */
  since(clock: number): Surrounding[] {
    return this.#history.slice(
      Math.max(
        0,
        this.#history.findLastIndex((entry) => entry.clock <= clock),
      ),
    );
  }

  forget(before: number): void {
    if (this.#history.length > 1 && this.#history[1].clock <= before) this.#history = this.since(before);
  }
}

function same(a: Surrounding, b: Surrounding): boolean {
  const parts = ({ items, traits }: Surrounding): unknown[] => [...items, ...traits.flatMap(Object.values)];
  const [before, after] = [parts(a), parts(b)];
  return before.length === after.length && before.every((part, index) => part === after[index]);
}
