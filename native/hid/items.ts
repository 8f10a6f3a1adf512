/** The items that a report descriptor is a list of (HID 1.11, section 6.2.2). */

/** An item's first byte without its size. */
export const Tag = {
  input: 0x80,
  output: 0x90,
  collection: 0xa0,
  feature: 0xb0,
  endCollection: 0xc0,
  usagePage: 0x04,
  logicalMinimum: 0x14,
  logicalMaximum: 0x24,
  reportSize: 0x74,
  reportId: 0x84,
  reportCount: 0x94,
  push: 0xa4,
  pop: 0xb4,
  usage: 0x08,
  usageMinimum: 0x18,
  usageMaximum: 0x28,
  delimiter: 0xa8,
} as const;

export interface Item {
  tag: number;
  /** Bytes of data: 0, 1, 2 or 4. */
  size: number;
  unsigned: number;
  signed: number;
}

const LONG_ITEM = 0xfe;
const DATA_SIZES = [0, 1, 2, 4];

/** Long items, for which no meaning is defined, are skipped. `complete` is false if the bytes end inside an item. */
export function readItems(bytes: Uint8Array): { items: Item[]; complete: boolean } {
  const items: Item[] = [];
  let at = 0;
  while (at < bytes.length) {
    const prefix = bytes[at];
    const size = prefix === LONG_ITEM ? 2 + (bytes[at + 1] ?? 0) : DATA_SIZES[prefix & 3];
    const data = bytes.subarray(at + 1, (at += 1 + size));
    if (prefix === LONG_ITEM || data.length < size) continue;
    const unsigned = data.reduceRight((sum, byte) => sum * 256 + byte, 0);
    const spare = 32 - 8 * size;
    items.push({ tag: prefix & 0xfc, size, unsigned, signed: (unsigned << spare) >> spare });
  }
  return { items, complete: at === bytes.length };
}
