import { crc32 } from 'node:zlib';
import type { RehearsalStrip } from '../../../core/commands/rehearsal.ts';
import type { Dispose } from '../../../core/signal.ts';
import type { Clock } from '../../../core/time/clock.ts';
import type { TraitRunner } from '../traitRunner.ts';
import type { Segment, Setup, TakeInputs } from './format.ts';
import { InputLog } from './inputLog.ts';

export const REHEARSAL_SECONDS = 300;
/** Beyond these the oldest gives way early. */
export const MAX_REHEARSAL_BYTES = 192 * 2 ** 20;
const MAX_SEGMENTS = 2000;

const TICK_SECONDS = 0.25;
const TICKS_PER_DRAIN = 4;
const TICKS_PER_CHECKPOINT = 40;

interface Held {
  log: InputLog;
  segments: Segment[];
  /** When the graph stopped running. */
  stopped: number | undefined;
  /** The value at the last tick, and how far it had moved in each tick, oldest first. */
  last: Float64Array;
  motion: { clock: number; moved: number }[];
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
  /** The rows drained in this tick by checksum, and the bytes that each past drain added. */
  readonly #recent = new Map<number, Segment['rows'][number]>();
  #added: { clock: number; bytes: number }[] = [];
  #bytes = 0;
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
      runner.rehearsalLog?.drain();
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

  /** What solves a held stretch: the set-up before it, and everything up to its end. */
  inputs(trait: string, span: TakeInputs['span'] & { to: number }): TakeInputs {
    const { log, segments } = this.#held.get(trait) as Held;
    log.drain();
    const first = Math.max(
      0,
      segments.findLastIndex(({ setup }) => setup.clock <= span.from),
    );
    const kept: Segment[] = [];
    for (const { setup, rows } of segments.slice(first).filter(({ setup }) => setup.clock <= span.to)) {
      const last = kept.at(-1);
      if (last && setup.cause === 'periodic' && last.setup.until === undefined) {
        last.rows.push(...rows);
        last.setup = { ...last.setup, until: setup.until };
      } else {
        kept.push({ setup, rows: [...rows] });
      }
    }
    return { segments: kept, span };
  }

  motion(trait: string): RehearsalStrip['traits'][number]['motion'] {
    return this.#held.get(trait)?.motion.map(({ clock, moved }) => [clock, moved]) ?? [];
  }

  #start(runner: TraitRunner): void {
    const { segments = [], motion = [] } = this.#held.get(runner.trait.id) ?? {};
    const log = new InputLog({
      setup: (setup) => void (segments.push({ setup, rows: [] }) > MAX_SEGMENTS && segments.shift()),
      rows: (rows) => void segments.at(-1)?.rows.push(this.#shared(rows)),
    });
    this.#held.set(runner.trait.id, { log, segments, stopped: undefined, last: new Float64Array(0), motion });
    this.#running.add(runner);
    runner.rehearsalLog = log;
    this.#checkpoint(runner);
  }

  #checkpoint(runner: TraitRunner): void {
    const setup = this.#parts.checkpoint(runner);
    if (setup && runner.graph) runner.rehearsalLog?.begin(setup, runner.graph);
  }

  #shared({ data, samples }: Segment['rows'][number]): Segment['rows'][number] {
    const checksum = crc32(data);
    const twin = this.#recent.get(checksum);
    if (twin && Buffer.compare(twin.data, data) === 0) return twin;
    this.#recent.set(checksum, { data, samples });
    this.#bytes += data.length;
    this.#added.push({ clock: this.#parts.clock.now(), bytes: data.length });
    return this.#recent.get(checksum) as Segment['rows'][number];
  }

  #tick(): void {
    const { clock, time } = this.#parts.catchUp();
    this.#ticks++;
    this.#recent.clear();
    for (const runner of this.#running) {
      this.#noteMotion(runner, clock, time);
      if (this.#ticks % TICKS_PER_CHECKPOINT === 0) this.#checkpoint(runner);
      else if (this.#ticks % TICKS_PER_DRAIN === 0) runner.rehearsalLog?.drain();
    }
    if (this.#ticks % TICKS_PER_CHECKPOINT === 0) this.#forget(clock);
  }

  /** A degree counts as a centimetre, which is about how they look. */
  #noteMotion(runner: TraitRunner, clock: number, time: number): void {
    const held = this.#held.get(runner.trait.id) as Held;
    const value = runner.read(time);
    let moved = 0;
    held.last.forEach((before, index) => {
      const change = Math.abs(value[index] - before);
      moved +=
        runner.channels.channels[index].unit === '°' ? Math.min(change % 360, 360 - (change % 360)) / 100 : change;
    });
    held.last = value.slice();
    held.motion.push({ clock, moved });
  }

  #forget(now: number): void {
    let cutoff = now - REHEARSAL_SECONDS;
    let gone = 0;
    for (
      ;
      gone < this.#added.length && (this.#added[gone].clock < cutoff || this.#bytes > MAX_REHEARSAL_BYTES);
      gone++
    ) {
      this.#bytes -= this.#added[gone].bytes;
      cutoff = Math.max(cutoff, this.#added[gone].clock);
    }
    this.#added = this.#added.slice(gone);
    for (const [trait, held] of this.#held) {
      while (held.segments.length > 1 && held.segments[1].setup.clock <= cutoff) held.segments.shift();
      held.motion = held.motion.filter(({ clock }) => clock >= cutoff);
      if ((held.stopped ?? now) < cutoff) this.#held.delete(trait);
    }
  }
}
