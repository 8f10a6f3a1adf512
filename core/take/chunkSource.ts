import type { Chunk } from './chunk.ts';

export interface ChunkSource {
  /** Up to `limit` chunks in order, from the last one that starts at or before `time` (or the first there is). */
  chunksFrom(recording: number, time: number, limit: number): Chunk[];
}

function windowOf(chunks: Chunk[], time: number, limit: number): Chunk[] {
  const first = Math.max(
    0,
    chunks.findLastIndex(({ start }) => start <= time),
  );
  return chunks.slice(first, first + limit);
}

/** Chunks that are not stored, read as if they were. */
export function heldChunks(chunks: Chunk[]): ChunkSource {
  return { chunksFrom: (_, time, limit) => windowOf(chunks, time, limit) };
}

/**
 * Completes an answer to `chunksFrom` with the recording's newer chunks, which are held in another place. `newer` is
 * asked only if they could matter. It gets the start of the last chunk found, and may repeat those up to there.
 */
export function followedBy(found: Chunk[], newer: (after: number) => Chunk[], time: number, limit: number): Chunk[] {
  const last = found.at(-1)?.start ?? -Infinity;
  if (found.length === limit && last > time) return found;
  return windowOf(found.concat(newer(last).filter(({ start }) => start > last)), time, limit);
}
