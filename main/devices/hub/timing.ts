import { keptSample, type DeviceSample } from '../../../core/devices/sample.ts';
import { Cadence } from '../../../core/time/cadence.ts';
import { DeviceClock } from '../../../core/time/deviceClock.ts';

/** Two minutes at 1000 Hz. A longer backlog keeps the times of its arrival, and is marked as a gap. */
const MAX_DOUBTFUL = 120_000;

/**
 * Settles the times of one device's samples. The live stage cannot wait, so those that may have been held up go on at
 * once as doubtful. When the stream has caught up and so proved it, they are given again at their true times.
 */
export class Timing {
  readonly clock = new DeviceClock();
  readonly #cadence = new Cadence();
  #doubtful: DeviceSample[] = [];
  #byStamps = false;
  readonly #paced: boolean;

  /** `paced`: while it sends, the device does so at a rate of its own. */
  constructor(paced: boolean) {
    this.#paced = paced;
  }

  /** Sets the sample's `time`, `doubtful` and `revision`. All else in it must be ready. */
  place(sample: DeviceSample, arrival: number, deviceTime: number | undefined): void {
    const stamp = deviceTime === undefined ? arrival : this.clock.stamp(deviceTime, arrival);
    const byStamps = deviceTime !== undefined && this.clock.trusted;
    if (byStamps !== this.#byStamps) this.forget();
    this.#byStamps = byStamps;
    const beat = byStamps
      ? this.clock.held
        ? 'doubtful'
        : 'fitted'
      : this.#paced
        ? this.#cadence.note(arrival)
        : 'usual';
    sample.doubtful = beat === 'doubtful';
    sample.time = sample.doubtful ? arrival : stamp;
    sample.revision = undefined;
    if (sample.doubtful) {
      if (this.#doubtful.length <= MAX_DOUBTFUL) this.#doubtful.push(keptSample(sample, stamp));
    } else if (this.#doubtful.length > 0) {
      if (beat === 'fitted' && this.#doubtful.length <= MAX_DOUBTFUL) sample.revision = this.#revise(arrival);
      this.#doubtful = [];
    }
  }

  /** What came so far says nothing of what follows. */
  forget(): void {
    this.#doubtful = [];
    this.#cadence.reset();
  }

  #revise(arrival: number): DeviceSample[] {
    const from = this.#cadence.silentFrom;
    const interval = (arrival - from) / (this.#doubtful.length + 1);
    this.#doubtful.forEach((sample, index) => {
      sample.doubtful = false;
      if (!this.#byStamps) sample.time = Math.min(sample.time, from + (index + 1) * interval);
    });
    return this.#doubtful;
  }
}
