import type { DeviceSample } from '../../../core/devices/sample.ts';
import type { NodeTypes } from '../../../core/graph/nodeType.ts';
import { rigsOf, type AssetSource } from '../../../core/model/rig.ts';
import type { Project, Trait } from '../../../core/project/project.ts';
import { byPrecedence } from '../../../core/project/traits.ts';
import type { Item } from '../../../core/scene/item.ts';
import { Stage } from '../../../core/scene/stage.ts';
import { SAMPLES_PER_CHUNK } from '../../../core/take/chunk.ts';
import type { ChunkSource } from '../../../core/take/chunkSource.ts';
import { TakeReader } from '../../../core/take/takeReader.ts';
import { GRID_RATE, lastGridPoint } from './evaluator.ts';
import { ROW, type Segment } from './inputFormat.ts';
import { socketContext } from './runners.ts';
import type { Surrounding } from './surroundings.ts';
import { TraitRunner } from './traitRunner.ts';
import { applyTracks, TrueOrder } from './trueOrder.ts';
import { Understudy } from './understudy.ts';

export interface TraitLog {
  trait: Trait;
  item: Item;
  segments: Segment[];
  /** Late samples that came after the log was closed. */
  after: readonly DeviceSample[];
}

export interface ReplayRequest {
  project: Project;
  nodeTypes: NodeTypes;
  store: ChunkSource & AssetSource;
  /** The trait that is wanted, last, after the running traits that it reads. */
  logs: TraitLog[];
  /** What they could read besides each other, in order of time. */
  surroundings: readonly Surrounding[];
  /** The stretch of the clock that is wanted. */
  from: number;
  to: number;
}

/** Runs traits again side by side with every sample at its true time, and notes what then goes into the last of them. */
export class Replay {
  readonly #request: ReplayRequest;
  readonly #cast: Understudy[] = [];
  #runners = new Map<string, TraitRunner>();
  #items = new Map<string, Item>();
  #stage = new Stage([]);
  #nextSurrounding = 0;
  #tick = 0;
  #diverged = false;

  constructor(request: ReplayRequest) {
    this.#request = request;
  }

  /** Yields its progress often, so that the caller can let other work run. */
  *run(): Generator<number, Segment[]> {
    const { from, to } = this.#request;
    for (const log of this.#request.logs) {
      const order = new TrueOrder(log.segments);
      for (const gathering = order.gather(from, log.after); !gathering.next().done;) yield 0;
      this.#cast.push(this.#understudy(log, order));
    }
    const first = Math.min(from, this.#nextClock);
    this.#tick = lastGridPoint(first);
    this.#surround(first);
    const segments: Segment[] = [];
    for (const steps = this.#runUntil(from); !steps.next().done;) yield 0;
    const log = this.#cast[this.#cast.length - 1].beginLog(from, {
      setup: (setup) => void segments.push({ setup, rows: [] }),
      rows: (rows) => void segments.at(-1)?.rows.push(rows),
    });
    for (const clock of this.#runUntil(to)) {
      log.drain();
      yield (clock - from) / (to - from);
    }
    log.drain();
    return segments;
  }

  get #nextClock(): number {
    return this.#cast.reduce((least, { event }) => Math.min(least, event?.clock ?? Infinity), Infinity);
  }

  #understudy({ trait, item }: TraitLog, order: TrueOrder): Understudy {
    const { project, nodeTypes } = this.#request;
    const runner = new TraitRunner(trait, item);
    runner.source = 'live';
    return new Understudy(runner, order, nodeTypes, {
      ...socketContext(project, trait, () => []),
      traitReader: (id) => {
        if (!id) return (time) => runner.read(time);
        const absent = new Float64Array(9);
        return project.traits[id] && ((time) => this.#runners.get(id)?.read(time) ?? absent);
      },
      itemId: (id) => id || trait.item,
      stage: () => this.#stage,
    });
  }

  /** Yields the clock's time after each chunk's worth of steps. */
  *#runUntil(end: number): Generator<number> {
    for (let steps = 1; ; steps++) {
      const next = this.#nextClock;
      const grid = (this.#tick + 1) / GRID_RATE;
      const edit = this.#request.surroundings[this.#nextSurrounding]?.clock ?? Infinity;
      const clock = Math.min(grid, edit, next);
      if (clock > end) break;
      if (clock === grid) this.#runTimed(++this.#tick / GRID_RATE, ROW.grid);
      else if (clock === edit) this.#edit(clock);
      else this.#perform(clock);
      if (steps % SAMPLES_PER_CHUNK === 0) yield clock;
    }
    this.#runTimed(end, ROW.run);
  }

  #runTimed(clock: number, kind: number): void {
    for (const member of this.#cast) if (member.behind(clock)) member.run(clock, kind);
  }

  /** Takes the events at one time in the order of the live run: set-ups and edits, and then a sample for all at once. */
  #perform(clock: number): void {
    const due = this.#cast.filter(({ event }) => event?.clock === clock);
    const edited = due.filter(({ event }) => event?.kind === ROW.run);
    const acting = edited.length > 0 ? edited : due;
    for (const member of acting) if (edited.length === 0 && member.behind(clock)) member.run(clock, ROW.advance);
    for (const member of acting) {
      const { event } = member;
      if (!event) continue;
      this.#diverged ||= event.kind === ROW.late;
      applyTracks(event);
      if (event.setup) member.enter(event.setup, this.#diverged);
      else member.run(clock, event.kind === ROW.run ? ROW.run : ROW.sample, event.stepped);
      member.next();
    }
  }

  /** The time up to a change of the surroundings passed without it. */
  #edit(clock: number): void {
    this.#runTimed(clock, ROW.run);
    this.#surround(clock);
  }

  /** Sets the stage as it was at a time. */
  #surround(clock: number): void {
    const { surroundings, store } = this.#request;
    while (surroundings[this.#nextSurrounding]?.clock <= clock) this.#nextSurrounding++;
    const { items = [], traits = [] } = surroundings[Math.max(0, this.#nextSurrounding - 1)] ?? {};
    this.#items = new Map(items.map((item) => [item.id, item]));
    this.#runners = new Map(
      traits.map(({ trait, source, take }) => {
        const runner = new TraitRunner(trait, this.#items.get(trait.item) as Item);
        runner.source = source === 'frozen' || source === 'take' ? source : 'keys';
        const { inputs } = runner.channels;
        runner.playback = take && {
          take,
          reader: new TakeReader(store, take, inputs),
          driven: runner.channels.maskOf(take.driven),
        };
        return [trait.id, runner];
      }),
    );
    for (const { runner } of this.#cast) {
      const shown = this.#runners.get(runner.trait.id)?.source ?? 'keys';
      if (shown === 'keys') this.#runners.set(runner.trait.id, runner);
    }
    const drivers = Map.groupBy(
      [...this.#runners.values()].sort((a, b) => byPrecedence(a.trait, b.trait)),
      ({ trait }) => trait.item,
    );
    this.#stage = new Stage(items, ({ id }) => drivers.get(id) ?? [], rigsOf(store));
  }
}
