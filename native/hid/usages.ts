/** A usage is page × 0x10000 + id. */
import { Tag, type Item } from './items.ts';

/** Inclusive. A range is never expanded, since five bytes can declare billions of usages. */
export interface UsageRange {
  first: number;
  last: number;
}

export const usageOf = (page: number, id: number): number => page * 0x10000 + id;
export const pageOf = (usage: number): number => usage >>> 16;
export const idOf = (usage: number): number => usage & 0xffff;

/** As `0001:0030`. */
export function formatUsage(usage: number): string {
  return [pageOf(usage), idOf(usage)].map((part) => part.toString(16).padStart(4, '0')).join(':');
}

/** The first `count` usages of a list, or all of a shorter one. */
export function firstUsages(ranges: readonly UsageRange[], count: number): number[] {
  const usages: number[] = [];
  for (const { first, last } of ranges) {
    for (let usage = first; usage <= last && usages.length < count; usage++) usages.push(usage);
  }
  return usages;
}

interface Declared extends UsageRange {
  /** It named its own page. */
  extended: boolean;
}

/** The usages declared for one main item. */
export class LocalUsages {
  readonly #declared: Declared[] = [];
  #minimum: Item | undefined;
  #maximum: Item | undefined;
  /** Where the open delimited set starts. Its first usage stands for it, and the rest are aliases. */
  #setStart: number | undefined;

  take(item: Item, page: number): void {
    if (item.tag === Tag.usage) this.#add(item, item, page);
    else if (item.tag === Tag.delimiter) this.#setStart = item.unsigned ? this.#declared.length : undefined;
    else if (item.tag === Tag.usageMinimum) this.#minimum = item;
    else if (item.tag === Tag.usageMaximum) this.#maximum = item;
    if (!this.#minimum || !this.#maximum) return;
    this.#add(this.#minimum, this.#maximum, page);
    this.#minimum = this.#maximum = undefined;
  }

  /**
   * The page in force at the main item applies to the usages before it. Devices also mix pages in one item, so it
   * reaches back only as far as a usage that was declared under it.
   */
  resolve(page: number): UsageRange[] {
    if (this.#maximum) this.#add({ ...this.#maximum, size: 0, unsigned: 0 }, this.#maximum, page);
    const settled = this.#declared.findLastIndex(({ first, extended }) => !extended && pageOf(first) === page);
    return this.#declared.map(({ first, last, extended }, index) =>
      extended || index <= settled
        ? { first, last }
        : { first: usageOf(page, idOf(first)), last: usageOf(page, idOf(last)) },
    );
  }

  #add(low: Item, high: Item, currentPage: number): void {
    if (this.#setStart !== undefined && this.#declared.length > this.#setStart) return;
    const extended = [low, high].find(({ size }) => size === 4);
    const page = extended ? pageOf(extended.unsigned) : currentPage;
    const [first, last] = [low, high].map(({ unsigned }) => usageOf(page, idOf(unsigned)));
    if (first <= last) this.#declared.push({ first, last, extended: extended !== undefined });
  }
}
