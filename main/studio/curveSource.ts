import { decodeChunk } from '../../core/take/chunk.ts';
import type { ChunkSource } from '../../core/take/chunkSource.ts';
import { outlines, summarise, type Outline } from '../../core/take/outline.ts';
import { Samples } from '../../core/take/samples.ts';
import { chunkPages } from '../store/chunkPages.ts';

const SUMMARY_STRETCHES = 16_384;

interface Recording {
  recording: number;
  start: number;
  end: number;
}

/** Outlines of a recording. Wide views come from a summary that is made once, and close ones from the samples. */
export class CurveSource {
  readonly #chunks: ChunkSource;
  readonly #recording: number;
  readonly #width: number;
  readonly #stretch: number;
  #summary: Promise<Samples> | undefined;

  constructor(chunks: ChunkSource, { recording, start, end }: Recording, width: number) {
    this.#chunks = chunks;
    this.#recording = recording;
    this.#width = width;
    this.#stretch = (end - start) / SUMMARY_STRETCHES;
  }

  async outlines(from: number, to: number, columns: number): Promise<Outline[]> {
    const wide = (to - from) / columns > this.#stretch;
    return outlines(await (wide ? (this.#summary ??= this.#summarise()) : this.#read(from, to)), from, to, columns);
  }

  async #read(from: number, to: number): Promise<Samples> {
    const samples = new Samples(this.#width);
    for await (const page of chunkPages(this.#chunks, this.#recording, { from, to }))
      for (const { data } of page) decodeChunk(data, samples);
    return samples;
  }

  async #summarise(): Promise<Samples> {
    const [summary, samples] = [new Samples(this.#width), new Samples(this.#width)];
    for await (const page of chunkPages(this.#chunks, this.#recording)) {
      samples.count = 0;
      for (const { data } of page) decodeChunk(data, samples);
      summarise(summary, samples, this.#stretch);
    }
    return summary;
  }
}
