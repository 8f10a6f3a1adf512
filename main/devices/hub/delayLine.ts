import type { Dispose } from '../../../core/base/signal.ts';
import type { DeviceSample } from '../../../core/devices/sample.ts';
import type { Clock } from '../../../core/time/clock.ts';

/** Two seconds of 32 devices at 1000 Hz. Beyond it the oldest sample is delivered early; none is dropped. */
const MAX_WAITING = 64_000;

/** Holds samples whose time has not come, and delivers those of all devices in the order of their times. */
export class DelayLine {
  readonly #clock: Clock;
  readonly #emit: (sample: DeviceSample) => void;
  readonly #waiting: DeviceSample[] = [];
  /** By device: the time of its last sample that waits. A device's samples never overtake each other. */
  readonly #lastDue = new Map<string, number>();
  #cancel: Dispose | undefined;

  constructor(clock: Clock, emit: (sample: DeviceSample) => void) {
    this.#clock = clock;
    this.#emit = emit;
  }

  /** A sample with no delay, behind none of its device's, goes through at once and uncopied. */
  send(sample: DeviceSample, delay: number): void {
    const lastDue = this.#lastDue.get(sample.key);
    if (delay === 0 && lastDue === undefined) {
      this.deliverUntil(sample.time);
      this.#emit(sample);
      return;
    }
    const time = Math.max(sample.time + delay, lastDue ?? 0);
    const place = this.#waiting.findLastIndex((other) => other.time <= time) + 1;
    this.#waiting.splice(place, 0, { ...sample, values: sample.values.slice(), time });
    this.#lastDue.set(sample.key, time);
    if (this.#waiting.length > MAX_WAITING) this.#waiting[0].time = Math.min(this.#waiting[0].time, this.#clock.now());
    if (place === 0) this.#schedule();
    this.deliverUntil(this.#clock.now());
  }

  deliverUntil(time: number): void {
    const waiting = this.#waiting;
    if (waiting.length === 0 || waiting[0].time > time) return;
    while (waiting.length > 0 && waiting[0].time <= time) {
      const sample = waiting.shift() as DeviceSample;
      if (!waiting.some(({ key }) => key === sample.key)) this.#lastDue.delete(sample.key);
      this.#emit(sample);
    }
    this.#schedule();
  }

  close(): void {
    this.#waiting.length = 0;
    this.#lastDue.clear();
    this.#schedule();
  }

  #schedule(): void {
    this.#cancel?.();
    const next = this.#waiting.at(0);
    this.#cancel =
      next &&
      this.#clock.after(next.time - this.#clock.now(), () => {
        this.deliverUntil(this.#clock.now() + 1e-9);
        this.#schedule();
      });
  }
}
