import type { Dispose } from '../../../core/base/signal.ts';
import { keptSample, type DeviceSample } from '../../../core/devices/sample.ts';
import type { Clock } from '../../../core/time/clock.ts';

/** Two seconds of 32 devices at 1000 Hz. Beyond it the oldest sample is delivered early; none is dropped. */
const MAX_WAITING = 64_000;

/** Holds samples whose time has not come, and delivers those of all devices in the order of their times. */
export class DelayLine {
  readonly #clock: Clock;
  readonly #emit: (sample: DeviceSample) => void;
  readonly #waiting: { due: number; sample: DeviceSample }[] = [];
  /**
   * By device, while any of its samples wait: when the last is due, since they never overtake each other, and the last
   * time that was not in doubt, which no later sample may lie before.
   */
  readonly #queues = new Map<string, { due: number; sure: number; count: number }>();
  #cancel: Dispose | undefined;

  constructor(clock: Clock, emit: (sample: DeviceSample) => void) {
    this.#clock = clock;
    this.#emit = emit;
  }

  /** A sample with no delay, behind none of its device's, goes through at once and uncopied. */
  send(sample: DeviceSample, delay: number): void {
    let queue = this.#queues.get(sample.key);
    if (delay === 0 && !queue) {
      this.deliverUntil(sample.time);
      this.#emit(sample);
      return;
    }
    if (!queue) this.#queues.set(sample.key, (queue = { due: 0, sure: 0, count: 0 }));
    const delayed = keptSample(sample, Math.max(sample.time + delay, queue.sure));
    delayed.revision &&= delayed.revision.map((revised) => ({ ...revised, time: revised.time + delay }));
    if (!sample.doubtful) queue.sure = delayed.time;
    const due = (queue.due = Math.max(delayed.time, queue.due));
    queue.count++;
    const place = this.#waiting.findLastIndex((other) => other.due <= due) + 1;
    this.#waiting.splice(place, 0, { due, sample: delayed });
    if (this.#waiting.length > MAX_WAITING) {
      const [oldest] = this.#waiting;
      oldest.due = oldest.sample.time = Math.min(oldest.sample.time, this.#clock.now());
    }
    if (place === 0) this.#schedule();
    this.deliverUntil(this.#clock.now());
  }

  deliverUntil(time: number): void {
    const waiting = this.#waiting;
    if (waiting.length === 0 || waiting[0].due > time) return;
    while (waiting.length > 0 && waiting[0].due <= time) {
      const [{ sample }] = waiting.splice(0, 1);
      const queue = this.#queues.get(sample.key);
      if (queue && --queue.count === 0) this.#queues.delete(sample.key);
      this.#emit(sample);
    }
    this.#schedule();
  }

  close(): void {
    this.#waiting.length = 0;
    this.#queues.clear();
    this.#schedule();
  }

  #schedule(): void {
    this.#cancel?.();
    const next = this.#waiting.at(0);
    this.#cancel =
      next &&
      this.#clock.after(next.due - this.#clock.now(), () => {
        this.deliverUntil(this.#clock.now() + 1e-9);
        this.#schedule();
      });
  }
}
