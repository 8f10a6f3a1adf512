import { hpbNearest, newQuat, quatFromHpb, slerp } from '../math/rotation.ts';
import type { Take } from '../project/project.ts';
import type { TraitLayout } from '../project/traits.ts';
import { decodeChunk } from './chunk.ts';
import type { ChunkSource } from './chunkSource.ts';
import { Samples } from './samples.ts';

/** A jump reads the chunk that it lands in and the next, to blend into. Playing on reads further ahead each time. */
const JUMP_CHUNKS = 2;
const MAX_WINDOW_CHUNKS = 32;
const from = newQuat();
const to = newQuat();

/** The value of a run of samples at a time. It holds at both ends; between samples, rotations blend as quaternions. */
export function sampleAt(out: Float64Array, samples: Samples, layout: TraitLayout['inputs'], time: number): void {
  const { rows, stride, width } = samples;
  const index = Math.max(0, samples.indexAt(time));
  const a = index * stride + 1;
  for (let part = 0; part < width; part++) out[part] = rows[a + part];
  if (index === samples.count - 1 || time <= samples.time(index)) return;
  const b = a + stride;
  const amount = (time - samples.time(index)) / (samples.time(index + 1) - samples.time(index));
  for (let input = 0; input < layout.length; input++) {
    const { type, offset, width: parts } = layout[input];
    let moving = false;
    for (let part = offset; part < offset + parts; part++) moving ||= rows[a + part] !== rows[b + part];
    if (!moving) continue;
    if (type === 'rotation') {
      hpbNearest(
        out,
        offset,
        slerp(from, quatFromHpb(from, rows, a + offset), quatFromHpb(to, rows, b + offset), amount),
      );
    } else {
      for (let part = offset; part < offset + parts; part++) out[part] += (rows[b + part] - out[part]) * amount;
    }
  }
}

/** Plays a finished take. It keeps a few seconds in memory, so a seek costs the same however long the take is. */
export class TakeReader {
  readonly #source: ChunkSource;
  readonly #take: Take & { recording: number };
  readonly #inputs: TraitLayout['inputs'];
  readonly #window: Samples;
  #from = Infinity;
  #to = -Infinity;
  #limit = JUMP_CHUNKS;

  constructor(source: ChunkSource, take: Take & { recording: number }, inputs: TraitLayout['inputs']) {
    this.#source = source;
    this.#take = take;
    this.#inputs = inputs;
    this.#window = new Samples(inputs.reduce((width, input) => width + input.width, 0));
  }

  /** Leaves `out` alone when the store has no samples of the take. */
  read(out: Float64Array, time: number): void {
    if (time < this.#from || time > this.#to) this.#load(time);
    if (this.#window.count > 0) sampleAt(out, this.#window, this.#inputs, time);
  }

  #load(time: number): void {
    const window = this.#window;
    const playingOn = window.count > 0 && time > this.#to && time - this.#to <= this.#to - window.time(0);
    this.#limit = playingOn ? Math.min(4 * this.#limit, MAX_WINDOW_CHUNKS) : JUMP_CHUNKS;
    const chunks = this.#source.chunksFrom(this.#take.recording, time, this.#limit);
    window.count = 0;
    for (const chunk of chunks) decodeChunk(chunk.data, window);
    // The window starts after `time` where a damaged chunk was left out. What lies before that is still to be read.
    const first = window.count === 0 ? time : Math.min(time, window.time(0));
    this.#from = first <= this.#take.start ? -Infinity : first;
    this.#to = chunks.length < this.#limit ? Infinity : window.time(window.count - 1);
  }
}

/** All of a recording at once, for work that needs every sample. */
export function readRecording(source: ChunkSource, recording: number, width: number): Samples {
  const samples = new Samples(width);
  for (const chunk of source.chunksFrom(recording, -Infinity, Number.MAX_SAFE_INTEGER))
    decodeChunk(chunk.data, samples);
  return samples;
}
