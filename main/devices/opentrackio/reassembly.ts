import type { Segment } from './packet.ts';

export const MAX_SAMPLE_BYTES = 256 * 1024;
export const MAX_SEGMENTS = 1024;
export const MAX_UNFINISHED = 32;
/** Seconds for a sample's segments to arrive in. */
const PATIENCE = 1;
/** A datagram counts as a copy of one of this many before it, within this many seconds. */
const REMEMBERED = 64;
const COPY_SECONDS = 0.25;

interface Unfinished {
  sender: string;
  began: number;
  /** Of its latest segment. */
  sequence: number;
  length: number;
  parts: Buffer[];
}

/** Joins segments in order. A sample with a piece missing is dropped whole, and the oldest gives way to a new one. */
export class Reassembly {
  readonly #count: (counter: string) => void;
  readonly #unfinished = new Set<Unfinished>();
  readonly #seen = new Map<string, number>();

  constructor(count: (counter: string) => void) {
    this.#count = count;
  }

  /** The sample's bytes, if this segment completes it. */
  add(segment: Segment, sender: string, arrival: number): Buffer | undefined {
    const { sequence, offset, last, payload } = segment;
    if (this.#isCopy(segment, sender, arrival)) return this.#drop('duplicate');
    for (const old of this.#unfinished) if (arrival - old.began > PATIENCE) this.#drop('incomplete', old);
    if (offset === 0 && last) return payload;

    // Sequence numbers tell apart the streams of one computer, and a later sample's segment at the same offset.
    const follows = (sample: Unfinished): boolean =>
      sample.sender === sender && sample.length === offset && ((sequence - sample.sequence) & 0xffff) <= 1;
    const sample = offset === 0 ? this.#begin(sender, arrival) : [...this.#unfinished].findLast(follows);
    if (!sample) return this.#drop('stray segments');
    sample.sequence = sequence;
    sample.length += payload.length;
    if (sample.length > MAX_SAMPLE_BYTES || sample.parts.push(Buffer.from(payload)) > MAX_SEGMENTS) {
      return this.#drop('too large', sample);
    }
    if (!last) return undefined;
    this.#unfinished.delete(sample);
    return Buffer.concat(sample.parts);
  }

  clear(): void {
    this.#unfinished.clear();
    this.#seen.clear();
  }

  #begin(sender: string, began: number): Unfinished {
    if (this.#unfinished.size >= MAX_UNFINISHED) this.#drop('incomplete', [...this.#unfinished][0]);
    const sample = { sender, began, sequence: 0, length: 0, parts: [] };
    this.#unfinished.add(sample);
    return sample;
  }

  #isCopy({ sequence, offset, checksum }: Segment, sender: string, arrival: number): boolean {
    const key = `${sender} ${sequence} ${offset} ${checksum}`;
    if (arrival - (this.#seen.get(key) ?? -Infinity) < COPY_SECONDS) return true;
    this.#seen.set(key, arrival);
    if (this.#seen.size > REMEMBERED) this.#seen.delete(this.#seen.keys().next().value ?? key);
    return false;
  }

  #drop(counter: string, sample?: Unfinished): undefined {
    if (sample) this.#unfinished.delete(sample);
    this.#count(counter);
  }
}
