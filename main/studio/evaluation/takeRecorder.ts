import { pooledNumbers } from '../../../core/base/pooledNumbers.ts';
import { encodeChunk, type Chunk } from '../../../core/take/chunk.ts';
import { Samples } from '../../../core/take/samples.ts';

/** After a silence this long the old value is held up to the new one, as it was on screen, and not ramped. */
const LONGEST_BLEND = 0.1;
/** How far before a jump the held value ends. */
const JUMP_WIDTH = 1e-6;
/** A silent take is extended by its last value when it has fallen this far behind, so that its length is safe too. */
const LONGEST_LAG = 0.15;

/** What gathers between two saves, at 240 Hz. */
const USUAL_ROWS = 24;

/** Collects one take's samples and hands them over in chunks. */
export class TakeRecorder {
  readonly take: string;
  readonly recording: number;
  readonly start: number;
  samples = 0;
  /** The time of the last sample. */
  end = -Infinity;
  readonly #pending: Samples;
  /** Where the last value starts among the pending rows. It stays there when they are drained. */
  #last = 1;
  /** When the value was last given, as opposed to held. */
  #lastGiven: number;

  /** Timeline seconds for each second of the clock, which is what the limits above are in. */
  readonly #speed: number;

  constructor(take: string, recording: number, time: number, value: Float64Array, speed = 1) {
    this.#speed = speed;
    this.take = take;
    this.recording = recording;
    this.start = this.#lastGiven = time;
    this.#pending = new Samples(value.length, USUAL_ROWS, pooledNumbers);
    this.#append(time, value, 0);
  }

  /** `stepped` says that the value jumps, as a button's does. Times only rise: no sample is ever dropped. */
  add(time: number, value: Float64Array, stepped: boolean): void {
    if (stepped || time - this.#lastGiven > LONGEST_BLEND * this.#speed) this.hold(time - JUMP_WIDTH);
    this.#lastGiven = time;
    this.#append(time > this.end ? time : this.end + JUMP_WIDTH, value, 0);
  }

  /** Repeats the last value at a later time. */
  hold(time: number): void {
    if (time > this.end) this.#append(time, this.#pending.rows, this.#last);
  }

  /** Extends a take that has been silent, and says whether it had to. `time` is the present. */
  keepUp(time: number): boolean {
    if (time - this.end <= LONGEST_LAG * this.#speed) return false;
    this.hold(time - (LONGEST_LAG - LONGEST_BLEND) * this.#speed);
    return true;
  }

  /** What has gathered since the last call, if anything. */
  drain(): Chunk | undefined {
    if (this.#pending.count === 0) return undefined;
    const chunk = encodeChunk(this.recording, this.#pending);
    this.#pending.count = 0;
    return chunk;
  }

  #append(time: number, values: Float64Array, from: number): void {
    const pending = this.#pending;
    this.#last = pending.count * pending.stride + 1;
    pending.push(time, values, from);
    this.end = time;
    this.samples++;
  }
}
