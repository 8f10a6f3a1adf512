import type { Take } from '../../core/project/project.ts';
import { encodeChunk, SAMPLES_PER_CHUNK, type Chunk } from '../../core/take/chunk.ts';
import type { Samples } from '../../core/take/samples.ts';
import { newRecordingId } from './takes.ts';

/** Samples as a new recording: the chunks to save, and the fields of a take that plays them. */
export function asRecording(samples: Samples): {
  chunks: Chunk[];
  fields: Pick<Take, 'start' | 'end' | 'samples'> & { recording: number };
} {
  const recording = newRecordingId();
  const chunks: Chunk[] = [];
  for (let first = 0; first < samples.count; first += SAMPLES_PER_CHUNK) {
    chunks.push(encodeChunk(recording, samples, first, Math.min(SAMPLES_PER_CHUNK, samples.count - first)));
  }
  return {
    chunks,
    fields: { recording, start: samples.time(0), end: samples.time(samples.count - 1), samples: samples.count },
  };
}

/** What a take that is made from another does not inherit. */
export const FRESH_TAKE: Partial<Take> = { locked: false, recovered: false, thumbnail: null, editedFrom: null };
