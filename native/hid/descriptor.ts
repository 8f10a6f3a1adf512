/** Reads from a report descriptor where each input lies in each report. No bytes make it throw. */
import { readItems, Tag, type Item } from './items.ts';
import { firstUsages, LocalUsages, usageOf, type UsageRange } from './usages.ts';

export const MAX_DESCRIPTOR_BYTES = 65_535;
export const MAX_REPORT_BYTES = 16_384;
/** Values in all of a device's input reports together. */
export const MAX_INPUTS = 65_536;
export const MAX_VALUE_BITS = 256;
/** Usages and ranges listed for one input item. */
export const MAX_USAGE_ITEMS = 1024;

/** One value in a report. */
export interface Input {
  /** From the start of the report, its id included. */
  bit: number;
  size: number;
  /** The logical range. The value is signed when `min` is negative. */
  min: number;
  max: number;
  relative: boolean;
  /** A value outside the range means that there is no reading. */
  hasNull: boolean;
  /** The usage of its top-level collection. */
  application: number;
}

export interface VariableInput extends Input {
  usage: number;
}

/** Slots that each hold the index, counted from `min`, of a usage that is on. */
export interface ArrayInput {
  slots: Input[];
  usages: readonly UsageRange[];
}

export interface InputReport {
  bits: number;
  variables: VariableInput[];
  arrays: ArrayInput[];
}

export interface Descriptor {
  /** Whether reports start with their id. If not, the only one has id 0. */
  numbered: boolean;
  reports: Map<number, InputReport>;
  topLevelUsages: number[];
  /** Why a part was left out. */
  problem?: string;
}

interface Globals {
  page: number;
  min: number;
  max: Pick<Item, 'signed' | 'unsigned'>;
  size: number;
  count: number;
  id: number;
}

const Flag = { constant: 0x01, variable: 0x02, relative: 0x04, hasNull: 0x40 } as const;
const MAIN_TAGS = new Set<number>([Tag.input, Tag.output, Tag.feature, Tag.collection, Tag.endCollection]);

class Parser {
  readonly result: Descriptor = { numbered: false, reports: new Map(), topLevelUsages: [] };
  #globals: Globals = { page: 0, min: 0, max: { signed: 0, unsigned: 0 }, size: 0, count: 0, id: 0 };
  readonly #pushed: Globals[] = [];
  #usages = new LocalUsages();
  #depth = 0;
  #inputs = 0;

  take(item: Item): void {
    const globals = this.#globals;
    if (MAIN_TAGS.has(item.tag)) this.#takeMain(item);
    else if (item.tag === Tag.usagePage) globals.page = item.unsigned & 0xffff;
    else if (item.tag === Tag.logicalMinimum) globals.min = item.signed;
    else if (item.tag === Tag.logicalMaximum) globals.max = item;
    else if (item.tag === Tag.reportSize) globals.size = item.unsigned;
    else if (item.tag === Tag.reportCount) globals.count = item.unsigned;
    else if (item.tag === Tag.reportId) globals.id = item.unsigned;
    else if (item.tag === Tag.push) this.#pushed.push({ ...globals });
    else if (item.tag === Tag.pop) this.#globals = this.#pushed.pop() ?? globals;
    else this.#usages.take(item, globals.page);
  }

  #takeMain({ tag, unsigned }: Item): void {
    const usages = this.#usages.resolve(this.#globals.page);
    this.#usages = new LocalUsages();
    if (tag === Tag.input) this.#addInput(unsigned, usages);
    else if (tag === Tag.endCollection) this.#depth = Math.max(0, this.#depth - 1);
    else if (tag === Tag.collection && this.#depth++ === 0) this.result.topLevelUsages.push(usages[0]?.first ?? 0);
  }

  #addInput(flags: number, usages: UsageRange[]): void {
    const { id, size, count, min, max, page } = this.#globals;
    const report = this.result.reports.get(id) ?? { bits: id ? 8 : 0, variables: [], arrays: [] };
    this.result.reports.set(id, report);
    this.result.numbered ||= id !== 0;
    const start = report.bits;
    report.bits += size * count;
    if (flags & Flag.constant || size * count === 0) return;
    const excess = this.#excess(report, usages);
    this.result.problem ??= excess;
    if (excess) return;
    this.#inputs += count;
    const slots = Array.from({ length: count }, (_, index) => ({
      bit: start + index * size,
      size,
      min,
      // Many devices write 255 as the single byte ff, which strictly is -1.
      max: min < 0 ? max.signed : max.unsigned,
      relative: (flags & Flag.relative) !== 0,
      hasNull: (flags & Flag.hasNull) !== 0,
      application: this.result.topLevelUsages.at(-1) ?? 0,
    }));
    if (flags & Flag.variable) {
      const listed = firstUsages(usages, count);
      const last = listed.at(-1) ?? usageOf(page, 0);
      slots.forEach((slot, index) => report.variables.push({ ...slot, usage: listed[index] ?? last }));
    } else report.arrays.push({ slots, usages });
  }

  #excess(report: InputReport, usages: UsageRange[]): string | undefined {
    const { size, count } = this.#globals;
    if (report.bits > MAX_REPORT_BYTES * 8) return `a report is longer than the limit of ${MAX_REPORT_BYTES} bytes`;
    if (size > MAX_VALUE_BITS) return `a value is wider than the limit of ${MAX_VALUE_BITS} bits`;
    if (this.#inputs + count > MAX_INPUTS) return `it declares more than the limit of ${MAX_INPUTS} values`;
    if (usages.length > MAX_USAGE_ITEMS) return `an input lists more than the limit of ${MAX_USAGE_ITEMS} usages`;
    return undefined;
  }
}

/** A damaged or oversized descriptor gives what could be read, and a `problem`. */
export function parseDescriptor(bytes: Uint8Array): Descriptor {
  const { items, complete } = readItems(bytes.subarray(0, MAX_DESCRIPTOR_BYTES));
  const parser = new Parser();
  for (const item of items) parser.take(item);
  const { result } = parser;
  if (bytes.length > MAX_DESCRIPTOR_BYTES) result.problem = `it is over the limit of ${MAX_DESCRIPTOR_BYTES} bytes`;
  else if (!complete) result.problem ??= 'it is cut short';
  return result;
}

/** The usage of each top-level collection, as page × 0x10000 + id. */
export function topLevelUsages(descriptor: Uint8Array): number[] {
  return parseDescriptor(descriptor).topLevelUsages;
}
