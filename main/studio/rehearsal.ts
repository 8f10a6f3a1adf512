import type { Dispose } from '../../core/base/signal.ts';
import type { RehearsalStrip } from '../../core/commands/rehearsal.ts';
import type { Clock } from '../../core/time/clock.ts';
import { ByteQueue } from '../base/byteQueue.ts';
import type { Segment, Setup, TakeInputs } from './evaluation/inputFormat.ts';
import type { LogTap } from './evaluation/inputLog.ts';
import type { TraitRunner } from './evaluation/traitRunner.ts';

export const REHEARSAL_SECONDS = 300;
/** Beyond these the oldest gives way early. */
export const MAX_REHEARSAL_BYTES = 192 * 2 ** 20;
const MAX_SEGMENTS = 2000;

const TICK_SECONDS = 0.25;
const TICKS_PER_DRAIN = 4;
const TICKS_PER_CHECKPOINT = 40;

/** Encoded rows, by their place in the queue. */
interface HeldRows {
  at: number;
  length: number;
  samples: number;
}

interface Held {
  log: LogTap;
  segments: { setup: Setup; rows: HeldRows[] }[];
  /** When the graph stopped running. */
  stopped: number | undefined;
  /** The value at the last tick. */
  last: Float64Array | undefined;
  /** The time of each tick and how far the value had moved in it, oldest first. Bare numbers leave no garbage. */
  motion: { clocks: number[]; moved: number[] };
}

export interface RehearsalParts {
  clock: Clock;
  /** Brings evaluation up to the present, and gives the clock's time and the playhead. */
  catchUp(): { clock: number; time: number };
  checkpoint(runner: TraitRunner): Setup | undefined;
}

/**
 * The last five minutes of what went into each running graph, from which any stretch can be solved into a take.
 * Traits that read the same tracks share the bytes, which is what keeps a hundred of them within the bound.
 */
export class Rehearsal {
  readonly #parts: RehearsalParts;
  readonly #held = new Map<string, Held>();
  readonly #running = new Set<TraitRunner>();
  readonly #bytes = new ByteQueue();
  /** The rows drained in this tick. Logs of the same rows give the same bytes. */
  readonly #recent = new Map<Uint8Array, HeldRows>();
  /** Traits that are kept together share their copies too. */
  readonly #copies = new WeakMap<HeldRows, WeakRef<Uint8Array>>();
  /** Where the queue ended at each tick. */
  #marks: { clock: number; end: number }[] = [];
  #ticks = 0;
  #stopTicking: Dispose | undefined;

  constructor(parts: RehearsalParts) {
    this.#parts = parts;
  }

  /** Gives a log to each runner whose graph has started, and takes it from each that has stopped or gone. */
  follow(runners: readonly TraitRunner[], now: number): void {
    const wanted = new Set(
      runners.filter((runner) => runner.running && runner.graph?.results.some(({ at }) => at >= 0)),
    );
    for (const runner of this.#running) {
      if (wanted.has(runner)) continue;
      runner.rehearsalLog?.close();
      runner.rehearsalLog = undefined;
      const held = this.#held.get(runner.trait.id) as Held;
      const last = held.segments[held.segments.length - 1];
      held.stopped = now;
      last.setup = { ...last.setup, until: held.stopped };
      this.#running.delete(runner);
    }
    for (const runner of wanted) if (!this.#running.has(runner)) this.#start(runner);
    if (this.#running.size > 0) this.#stopTicking ??= this.#parts.clock.every(TICK_SECONDS, () => this.#tick());
    else this.close();
  }

  close(): void {
    this.#stopTicking?.();
    this.#stopTicking = undefined;
  }

  /** The stretch of the clock that is held for a trait. */
  extent(trait: string, now: number): { from: number; to: number } | undefined {
    const held = this.#held.get(trait);
    if (!held?.segments.length) return undefined;
    const [from, to] = [Math.max(held.segments[0].setup.clock, now - REHEARSAL_SECONDS), held.stopped ?? now];
    return from < to ? { from, to } : undefined;
  }

  /** Whether a trait's log goes back to a time. */
  holds(trait: string, clock: number): boolean {
    return (this.#held.get(trait)?.segments.at(0)?.setup.clock ?? Infinity) <= clock;
  }

  /** What solves a held stretch: the set-up before it, and everything up to its end. */
  inputs(trait: string, span: TakeInputs['span'] & { to: number }): TakeInputs {
    const { log, segments } = this.#held.get(trait) as Held;
    log.drain();
    const first = Math.max(
      0,
      segments.findLastIndex(({ setup }) => setup.clock <= span.from),
    );
    const kept: Segment[] = [];
    for (const { setup, rows: held } of segments.slice(first).filter(({ setup }) => setup.clock <= span.to)) {
      const rows = held.map((place) => ({ data: this.#copyOf(place), samples: place.samples }));
      const last = kept.at(-1);
      if (last && setup.cause === 'periodic' && last.setup.until === undefined) {
        last.rows.push(...rows);
        last.setup = { ...last.setup, until: setup.until };
      } else {
        kept.push({ setup, rows });
      }
    }
    return { segments: kept, span };
  }

  motion(trait: string): RehearsalStrip['traits'][number]['motion'] {
    const motion = this.#held.get(trait)?.motion;
    return motion?.clocks.map((clock, index) => [clock, motion.moved[index]]) ?? [];
  }

  #copyOf(place: HeldRows): Uint8Array {
    const data = this.#copies.get(place)?.deref() ?? this.#bytes.read(place.at, place.length);
    this.#copies.set(place, new WeakRef(data));
    return data;
  }

  #start(runner: TraitRunner): void {
    const { segments = [], motion = { clocks: [], moved: [] } } = this.#held.get(runner.trait.id) ?? {};
    const log = runner.log.tap({
      setup: (setup) => void (segments.push({ setup, rows: [] }) > MAX_SEGMENTS && segments.shift()),
      rows: (rows) => void segments.at(-1)?.rows.push(this.#shared(rows)),
    });
    this.#held.set(runner.trait.id, { log, segments, stopped: undefined, last: undefined, motion });
    this.#running.add(runner);
    runner.rehearsalLog = log;
    this.#checkpoint(runner);
  }

  #checkpoint(runner: TraitRunner): void {
    const setup = this.#parts.checkpoint(runner);
    if (setup && runner.graph) runner.rehearsalLog?.begin(setup, runner.graph);
  }

  #shared({ data, samples }: Segment['rows'][number]): HeldRows {
    const held = this.#recent.get(data) ?? { at: this.#bytes.push(data), length: data.length, samples };
    this.#recent.set(data, held);
    return held;
  }

  #tick(): void {
    const { clock, time } = this.#parts.catchUp();
    this.#ticks++;
    for (const runner of this.#running) {
      this.#noteMotion(runner, clock, time);
      if (this.#ticks % TICKS_PER_CHECKPOINT === 0) this.#checkpoint(runner);
      else if (this.#ticks % TICKS_PER_DRAIN === 0) runner.rehearsalLog?.drain();
    }
    this.#recent.clear();
    this.#marks.push({ clock, end: this.#bytes.end });
    if (this.#ticks % TICKS_PER_CHECKPOINT === 0) this.#forget(clock);
  }

  /** A degree counts as a centimetre, which is about how they look. */
  #noteMotion(runner: TraitRunner, clock: number, time: number): void {
    const held = this.#held.get(runner.trait.id) as Held;
    const value = runner.read(time);
    let moved = 0;
    held.last?.forEach((before, index) => {
      const change = Math.abs(value[index] - before);
      moved +=
        runner.channels.channels[index].unit === '°' ? Math.min(change % 360, 360 - (change % 360)) / 100 : change;
    });
    (held.last ??= new Float64Array(value.length)).set(value);
    held.motion.clocks.push(clock);
    held.motion.moved.push(moved);
  }

  #forget(now: number): void {
    const overfull = this.#marks.findLast(({ end }) => this.#bytes.end - end > MAX_REHEARSAL_BYTES);
    const cutoff = Math.max(now - REHEARSAL_SECONDS, overfull?.clock ?? -Infinity);
    this.#marks = this.#marks.filter(({ clock }) => clock >= cutoff);
    for (const [trait, held] of this.#held) {
      while (held.segments.length > 1 && held.segments[1].setup.clock <= cutoff) held.segments.shift();
      const old = held.motion.clocks.findLastIndex((clock) => clock < cutoff) + 1;
      for (const list of Object.values(held.motion)) list.splice(0, old);
      if ((held.stopped ?? now) < cutoff) this.#held.delete(trait);
    }
    let oldest = this.#bytes.end;
    for (const { segments } of this.#held.values()) {
      for (const { rows } of segments) for (const { at } of rows) oldest = Math.min(oldest, at);
    }
    this.#bytes.release(oldest);
  }
}
