/** Chunks as two buffers that another thread can take over. Hundreds of small ones are slow to clone. */
import type { Chunk } from '../../core/take/chunk.ts';

export interface PackedChunks {
  /** For each chunk: its recording, start, end, samples and length. */
  fields: Float64Array<ArrayBuffer>;
  bytes: Uint8Array<ArrayBuffer>;
}

const FIELDS = 5;

/** The bytes go into `spare` if that is large enough. */
export function packChunks(chunks: Chunk[], spare?: ArrayBuffer): PackedChunks {
  const fields = new Float64Array(FIELDS * chunks.length);
  const length = chunks.reduce((sum, { data }) => sum + data.length, 0);
  const bytes = spare && spare.byteLength >= length ? new Uint8Array(spare, 0, length) : new Uint8Array(length);
  let field = 0;
  let at = 0;
  for (const { recording, start, end, samples, data } of chunks) {
    fields[field++] = recording;
    fields[field++] = start;
    fields[field++] = end;
    fields[field++] = samples;
    fields[field++] = data.length;
    bytes.set(data, at);
    at += data.length;
  }
  return { fields, bytes };
}

/** Each chunk is made as it is asked for. Thousands that live through a collection cost more than storing them does. */
export function unpackChunks({ fields, bytes }: PackedChunks): Iterable<Chunk> {
  return {
    *[Symbol.iterator]() {
      for (let field = 0, at = 0; field < fields.length; field += FIELDS) {
        const data = new Uint8Array(bytes.buffer, bytes.byteOffset + at, fields[field + 4]);
        at += data.length;
        yield {
          recording: fields[field],
          start: fields[field + 1],
          end: fields[field + 2],
          samples: fields[field + 3],
          data,
        };
      }
    },
  };
}
