/**
 * A frame as a binary message, for a watcher that asks for `packed`: a little-endian u32 length, that much JSON, padding to
 * a multiple of eight bytes, and then the numbers of `items` and `traits` as float64s. The JSON holds the frame's other
 * members, and `layout` whenever that differs from the last one sent.
 */
import { fromUtf8, toUtf8 } from '../base/utf8.ts';
import type { LiveFrame } from './messages.ts';

/** Whose numbers follow each other, and how many each has. */
export type FrameLayout = Record<'items' | 'traits', [id: string, width: number][]>;

export type FrameHead = Omit<LiveFrame, 'items' | 'traits'> & { layout?: FrameLayout };

const numbersStart = (headLength: number): number => 8 * Math.ceil((4 + headLength) / 8);

/** A message with room for so many numbers. It is written over `spare` if that is large enough. */
export function newPackedFrame(
  head: FrameHead,
  count: number,
  spare?: ArrayBuffer,
): { bytes: Uint8Array<ArrayBuffer>; numbers: Float64Array } {
  const json = toUtf8(JSON.stringify(head));
  const start = numbersStart(json.length);
  const length = start + 8 * count;
  const bytes = new Uint8Array(spare && spare.byteLength >= length ? spare : new ArrayBuffer(length + 256), 0, length);
  bytes.fill(0, 0, start);
  new DataView(bytes.buffer).setUint32(0, json.length, true);
  bytes.set(json, 4);
  return { bytes, numbers: new Float64Array(bytes.buffer, start, count) };
}

/** Reads one connection's frames, every one and in order. */
export function frameUnpacker(): (message: ArrayBuffer) => LiveFrame {
  let known: FrameLayout = { items: [], traits: [] };
  return (message) => {
    const length = new DataView(message).getUint32(0, true);
    const { layout, ...rest } = JSON.parse(fromUtf8(new Uint8Array(message, 4, length))) as FrameHead;
    known = layout ?? known;
    const numbers = new Float64Array(message, numbersStart(length));
    let at = 0;
    const read = (members: FrameLayout['items']): Record<string, number[]> => {
      const lists: Record<string, number[]> = {};
      for (const [id, width] of members) {
        const list = (lists[id] = new Array<number>(width));
        for (let part = 0; part < width; part++) list[part] = numbers[at++];
      }
      return lists;
    };
    return { ...rest, items: read(known.items), traits: read(known.traits) };
  };
}
