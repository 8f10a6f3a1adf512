const BLOCK_BYTES = 2 ** 18;
const MAX_SPARE_BLOCKS = 32;

/**
 * Bytes that are kept for a while and let go oldest first. The blocks are used again: a buffer that is merely dropped
 * after seconds stays until V8's next full collection, by when tens of megabytes of them have piled up.
 */
export class ByteQueue {
  /** Positions count every byte ever pushed. Those from `start` up to `end` can be read. */
  start = 0;
  end = 0;
  readonly #blocks = new Map<number, Uint8Array>();
  readonly #spare: Uint8Array[] = [];

  /** Copies the bytes in, and gives their position. */
  push(bytes: Uint8Array): number {
    for (let done = 0; done < bytes.length;) {
      const at = this.end + done;
      const offset = at % BLOCK_BYTES;
      const room = BLOCK_BYTES - offset;
      this.#blockOf(at).set(bytes.length <= room && done === 0 ? bytes : bytes.subarray(done, done + room), offset);
      done += room;
    }
    this.end += bytes.length;
    return this.end - bytes.length;
  }

  /** A copy, which stays good after its bytes are let go. */
  read(at: number, length: number): Uint8Array {
    if (at < this.start || at + length > this.end) throw new RangeError('Those bytes are not held.');
    const bytes = new Uint8Array(length);
    for (let done = 0; done < length;) {
      const offset = (at + done) % BLOCK_BYTES;
      const part = this.#blockOf(at + done).subarray(offset, offset + length - done);
      bytes.set(part, done);
      done += part.length;
    }
    return bytes;
  }

  /** Lets go of everything before a position. */
  release(before: number): void {
    this.start = Math.max(this.start, Math.min(before, this.end));
    for (const [number, block] of this.#blocks) {
      if ((number + 1) * BLOCK_BYTES > this.start) return;
      this.#blocks.delete(number);
      if (this.#spare.length < MAX_SPARE_BLOCKS) this.#spare.push(block);
    }
  }

  #blockOf(at: number): Uint8Array {
    const number = Math.floor(at / BLOCK_BYTES);
    let block = this.#blocks.get(number);
    if (!block) this.#blocks.set(number, (block = this.#spare.pop() ?? new Uint8Array(BLOCK_BYTES)));
    return block;
  }
}
