import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Chunk } from '../../core/take/chunk.ts';
import type { ChunkSource } from '../../core/take/chunkSource.ts';
import { packChunks, type PackedChunks } from './packedChunks.ts';

const PAGE_CHUNKS = 32;

/** The chunks that cover a range of a recording, up to `size` at a time. The engine gets a turn between pages. */
export async function* chunkPages(
  source: ChunkSource,
  recording: number,
  { from = -Infinity, to = Infinity, size = PAGE_CHUNKS }: { from?: number; to?: number; size?: number } = {},
): AsyncGenerator<Chunk[]> {
  for (let seen = -Infinity; ; await nextTurn()) {
    const page = source.chunksFrom(recording, Math.max(from, seen), size);
    yield page.filter(({ start }) => start > seen);
    if (page.length < size || page[page.length - 1].end >= to) return;
    seen = page[page.length - 1].start;
  }
}

/** A whole recording, read without holding up the engine. */
export async function allChunks(source: ChunkSource, recording: number, signal: AbortSignal): Promise<Chunk[]> {
  const chunks: Chunk[] = [];
  for await (const page of chunkPages(source, recording)) {
    signal.throwIfAborted();
    chunks.push(...page);
  }
  return chunks;
}

/** The same for another thread, packed a page at a time. */
export async function packedPages(
  source: ChunkSource,
  recording: number,
  signal: AbortSignal,
): Promise<PackedChunks[]> {
  const pages: PackedChunks[] = [];
  for await (const page of chunkPages(source, recording)) {
    signal.throwIfAborted();
    pages.push(packChunks(page));
  }
  return pages;
}
