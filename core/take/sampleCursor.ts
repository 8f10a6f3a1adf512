import { UserError } from '../base/errors.ts';
import type { TraitInput } from '../project/traits.ts';
import { decodeChunk } from './chunk.ts';
import type { ChunkSource } from './chunkSource.ts';
import { Samples } from './samples.ts';
import { sampleAt } from './takeReader.ts';

const PAGE_CHUNKS = 16;

/** Goes once through a recording from its start, holding only a few chunks. */
export class SampleCursor {
  readonly #source: ChunkSource;
  readonly #recording: number;
  readonly #window: Samples;
  readonly #adjust: ((value: Float64Array, time: number) => void) | undefined;
  /** The start of the last chunk read. */
  #seen = -Infinity;
  /** The first row that has not been passed. */
  #row = 0;

  /** `adjust` may change each sample as it is read. */
  constructor(
    source: ChunkSource,
    recording: number,
    width: number,
    adjust?: (value: Float64Array, time: number) => void,
  ) {
    this.#source = source;
    this.#recording = recording;
    this.#window = new Samples(width);
    this.#adjust = adjust;
    this.#load();
    if (this.#window.count === 0) throw new UserError('The samples of a take cannot be read.');
  }

  /** The time of the first sample that has not been passed, or infinity. */
  get next(): number {
    return this.#row < this.#window.count ? this.#window.time(this.#row) : Infinity;
  }

  /** Passes the samples up to and at a time. */
  pass(time: number): void {
    while (this.next <= time) if (++this.#row === this.#window.count) this.#load();
  }

  /** Passes to a time, and gives the value there. */
  read(out: Float64Array, time: number, inputs: readonly TraitInput[]): void {
    this.pass(time);
    sampleAt(out, this.#window, inputs, time);
  }

  /** The last row stays, to blend from. */
  #load(): void {
    const window = this.#window;
    const { stride, count } = window;
    if (count > 0) window.rows.copyWithin(0, (count - 1) * stride, count * stride);
    this.#row = window.count = Math.min(count, 1);
    for (const { start, data } of this.#source.chunksFrom(this.#recording, this.#seen, PAGE_CHUNKS)) {
      if (start <= this.#seen) continue;
      this.#seen = start;
      decodeChunk(data, window);
    }
    for (let row = this.#row; this.#adjust && row < window.count; row++) {
      this.#adjust(window.rows.subarray(row * stride + 1), window.time(row));
    }
  }
}
