import type { Chunk } from '../../core/take/chunk.ts';
import { ByteQueue } from '../base/byteQueue.ts';
import { maxUnindexedBytes } from './laggingIndex.ts';

/** Held beyond what the index may lag by. */
const SPARE_BYTES = 12 * 2 ** 20;
/** Forgetting goes through every recording, so it waits until there is this much to forget. */
const SLACK_BYTES = 2 ** 20;

/** Before a chunk's data: its start, end, samples and length, and the position of its recording's chunk before it. */
const header = new Float64Array(5);
const headerBytes = new Uint8Array(header.buffer);

/** The samples that were saved last: for reading until the index covers them, and in case the disk takes them with it. */
export class RecentChunks {
  readonly #bytes = new ByteQueue();
  /** The position of each recording's newest chunk. */
  readonly #newest = new Map<number, number>();
  #waiting: Chunk[] = [];

  /** They are copied in a turn later, or when asked for, so that the next write need not wait for that. */
  add(chunks: Chunk[]): void {
    if (this.#waiting.length === 0) setImmediate(() => this.#copyIn());
    this.#waiting = this.#waiting.concat(chunks);
  }

  #copyIn(): void {
    for (const { recording, start, end, samples, data } of this.#waiting.splice(0)) {
      header[0] = start;
      header[1] = end;
      header[2] = samples;
      header[3] = data.length;
      header[4] = this.#newest.get(recording) ?? -1;
      this.#newest.set(recording, this.#bytes.push(headerBytes));
      this.#bytes.push(data);
      if (this.#bytes.end - this.#bytes.start > this.#mostBytes + SLACK_BYTES) this.#forgetOldest();
    }
  }

  get #mostBytes(): number {
    return maxUnindexedBytes(this.#newest.size) + SPARE_BYTES;
  }

  #forgetOldest(): void {
    this.#bytes.release(this.#bytes.end - this.#mostBytes);
    for (const [recording, at] of this.#newest) if (at < this.#bytes.start) this.#newest.delete(recording);
  }

  /** A recording's chunks that start after a time, in order. One that was added twice is given once. */
  after(recording: number, time: number): Chunk[] {
    this.#copyIn();
    const chunks: Chunk[] = [];
    for (let at = this.#newest.get(recording) ?? -1; at >= this.#bytes.start;) {
      headerBytes.set(this.#bytes.read(at, headerBytes.length));
      const [start, end, samples, length, previous] = header;
      if (start <= time) break;
      if (start < (chunks.at(-1)?.start ?? Infinity)) {
        chunks.push({ recording, start, end, samples, data: this.#bytes.read(at + headerBytes.length, length) });
      }
      at = previous;
    }
    return chunks.reverse();
  }

  all(): Chunk[] {
    this.#copyIn();
    return [...this.#newest.keys()].flatMap((recording) => this.after(recording, -Infinity));
  }
}
