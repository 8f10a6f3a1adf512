import { Signal } from '../../core/base/signal.ts';
import { keptSample, LONGEST_HOLD_SECONDS, type DeviceSample } from '../../core/devices/sample.ts';
import { gapsWithin, type Gap } from '../../core/take/gaps.ts';
import { onTimeline, type Dropouts, type Stretch } from './dropouts.ts';
import { ON_TIME } from './evaluation/evaluator.ts';
import type { Segment } from './evaluation/inputFormat.ts';
import type { Runners } from './evaluation/runners.ts';
import { REHEARSAL_SECONDS, type Rehearsal } from './rehearsal.ts';

/** Until its take is mended, a delay this long is marked as a gap. */
const MARKED_SECONDS = 0.02;
/** More seconds of takes than this are not written again for a sample that was less late, and only for an end frame. */
const MUCH_WORK_SECONDS = 1200;
/** For each trait. Beyond it the oldest two become one. */
const MAX_SPANS = 2000;

/** A take as it was performed, which is remembered for as long as samples may still come for it. */
export interface Performed extends Stretch {
  take: string;
  trait: string;
  /** The recording of its log as first written. A kept take has its log in the rehearsal. */
  inputs: number | undefined;
  /** Its end on the clock. Infinite while it is being recorded. */
  to: number;
  /** The log from just before it, when a hold began there. */
  lead?: Segment[];
  /** Samples that came after its end and belong before it. */
  after: DeviceSample[];
}

interface LatenessParts {
  runners: Runners;
  dropouts: Dropouts;
  rehearsal(): Rehearsal;
}

/** Notes where samples came too late for a graph, and says which takes would be truer with them in their places. */
export class Lateness {
  /** A finished take lacks samples that have come since. */
  readonly found = new Signal<Performed>();
  readonly #parts: LatenessParts;
  /** By trait: from the true time of late samples to when they came, on the clock, in order. */
  readonly #holds = new Map<string, Gap[]>();
  /** The same for samples that were too little late to be marked, however many of them follow each other. */
  readonly #slips = new Map<string, Gap[]>();
  readonly #open = new Map<string, Performed>();
  #finished: Performed[] = [];
  #lastEnd = -Infinity;
  #changes = 0;

  constructor(parts: LatenessParts) {
    this.#parts = parts;
  }

  /** Rises whenever the gaps of a take may have changed. */
  changes(now: number): number {
    return this.#changes + this.#parts.dropouts.changes(now);
  }

  /** The earliest time that a take may still be made again from. */
  horizon(now: number): number {
    const takes = [...this.#open.values(), ...this.#finished];
    return takes.reduce((least, { from }) => Math.min(least, from), now - REHEARSAL_SECONDS) - LONGEST_HOLD_SECONDS;
  }

  begin(take: Omit<Performed, 'to' | 'after'>): Performed {
    const performed = { ...take, to: Infinity, after: [] };
    this.#open.set(take.trait, performed);
    return performed;
  }

  /** Call once the take is in the project with its samples. */
  finish(performed: Performed, to: number, now: number): void {
    performed.to = to;
    if (this.#open.get(performed.trait) === performed) this.#open.delete(performed.trait);
    if (now > this.#lastEnd) this.#forget(now);
    this.#finished.push(performed);
    this.#lastEnd = Math.max(this.#lastEnd, to);
    const late = [...this.holdsOf(performed), ...concerning(this.#slips, performed)];
    if (late.some((span) => this.#matters(span, performed))) this.found.emit(performed);
  }

  /** A trait's graph has got samples from that time on only now. */
  missed(trait: string, from: number, now: number): void {
    const kind = now - from >= MARKED_SECONDS ? this.#holds : this.#slips;
    const spans = kind.get(trait) ?? [];
    kind.set(trait, spans);
    const span: Gap = [from, now];
    while (spans.length > 0 && spans[spans.length - 1][1] >= span[0])
      span[0] = Math.min(span[0], (spans.pop() as Gap)[0]);
    if (spans.push(span) > MAX_SPANS) spans.splice(0, 2, [spans[0][0], spans[1][1]]);
    if (kind === this.#holds) this.#changes++;
    // The rehearsal may have forgotten the take's start by the time that it ends.
    const open = this.#open.get(trait);
    if (open) this.keepLead(open, from);
  }

  /** Hands a sample to the finished takes that it should have been in. */
  note(sample: DeviceSample, now: number): void {
    if (sample.doubtful || (!sample.revision && sample.time >= this.#lastEnd - ON_TIME)) return;
    const fed = new Set(this.#parts.runners.fedBy(sample.key)?.map(({ trait }) => trait.id));
    const samples = [...(sample.revision ?? []), keptSample({ ...sample, revision: undefined })];
    for (const performed of this.#finished) {
      const missing = fed.has(performed.trait) ? samples.filter(({ time }) => time < performed.to - ON_TIME) : [];
      if (missing.length === 0) continue;
      performed.after = performed.after.concat(missing);
      this.keepLead(performed, missing[0].time);
      if (this.#matters([missing[0].time, now], performed)) this.found.emit(performed);
    }
  }

  keepLead(performed: Performed, from: number): void {
    const { trait, inputs } = performed;
    const rehearsal = this.#parts.rehearsal();
    if (inputs === undefined || from >= performed.from || !rehearsal.holds(trait, from)) return;
    if (performed.lead && performed.lead[0].setup.clock <= from) return;
    const { segments } = rehearsal.inputs(trait, { from, to: performed.from });
    performed.lead = segments.filter(({ setup }) => setup.clock < performed.from);
  }

  /** The take of another trait that covers the same stretch. */
  beside({ from, to }: Performed, trait: string): Performed | undefined {
    return this.#finished.find(
      (other) => other.trait === trait && other.inputs !== undefined && other.from <= from && other.to >= to,
    );
  }

  /** The holds that a take was made without. */
  holdsOf(performed: Performed): Gap[] {
    const holds = concerning(this.#holds, performed);
    const [first] = performed.after;
    return first && performed.to - first.time >= MARKED_SECONDS ? [...holds, [first.time, performed.to]] : holds;
  }

  /** The true time of the first sample that came late for a take, or else its start. */
  earliestOf(performed: Performed): number {
    const firsts = [this.#holds, this.#slips].map((spans) => concerning(spans, performed).at(0)?.[0] ?? Infinity);
    return Math.min(performed.from, ...firsts, performed.after.at(0)?.time ?? Infinity);
  }

  /** In timeline seconds up to `end`: where devices gave nothing usable, and `unmended` holds. */
  gapsOf(performed: Performed, end: number, now: number, unmended = this.holdsOf(performed)): Gap[] {
    const held = onTimeline(unmended, performed, end);
    return gapsWithin(
      [...this.#parts.dropouts.of(performed.trait, performed, end, now), ...held],
      performed.start,
      end,
    );
  }

  #matters([from, to]: Gap, take: Performed): boolean {
    const atAnEnd = from <= take.from || to >= take.to;
    const work = (take.to - take.from) * this.#parts.runners.ordered.length;
    return !atAnEnd || to - from >= MARKED_SECONDS || work <= MUCH_WORK_SECONDS;
  }

  #forget(now: number): void {
    this.#finished = this.#finished.filter(({ to }) => to > now - 2 * LONGEST_HOLD_SECONDS);
    const horizon = this.horizon(now);
    for (const spans of [...this.#holds.values(), ...this.#slips.values()])
      spans.splice(0, spans.findLastIndex(([, to]) => to < horizon) + 1);
  }
}

function concerning(spans: Map<string, Gap[]>, { trait, from, to }: Performed): Gap[] {
  return spans.get(trait)?.filter((span) => span[0] <= to && span[1] >= from) ?? [];
}
