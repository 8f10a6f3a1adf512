import type { Chunk } from '../../core/take/chunk.ts';

const MAX_BYTES = 24 * 2 ** 20;
/** About what a chunk costs in memory besides its data. */
const OVERHEAD_BYTES = 300;

/** The samples that were saved last, in case the disk takes them with it. The oldest give way. */
export class RecentChunks {
  readonly #groups: { chunks: Chunk[]; bytes: number }[] = [];
  #bytes = 0;

  add(chunks: Chunk[]): void {
    if (chunks.length === 0) return;
    const bytes = chunks.reduce((sum, { data }) => sum + data.byteLength + OVERHEAD_BYTES, 0);
    this.#groups.push({ chunks, bytes });
    this.#bytes += bytes;
    while (this.#bytes > MAX_BYTES) this.#bytes -= this.#groups.shift()?.bytes ?? 0;
  }

  all(): Chunk[] {
    return this.#groups.flatMap(({ chunks }) => chunks);
  }
}
