import { LONGEST_HOLD_SECONDS } from '../devices/sample.ts';

/** Each second gives one point of the fit, and this many are kept. */
const BUCKET_SECONDS = 1;
const MAX_BUCKETS = 60;
/** How long a device's clock must keep step before it is believed. */
const TRIAL_SECONDS = 0.5;
/** It is first believed at a sample that is no later than this, so that the change from arrivals to stamps is no jump. */
const IN_STEP = 0.004;
/** The trial for a clock that has crept out of step: long enough to measure its speed, or it would slip again and again. */
const RETRIAL_SECONDS = 10;
/** A sample earlier than this shows that the device's clock has jumped, or is no clock. One as late was held up. */
const MOST_EARLY = 0.06;
/** How late a sample can be in a long trial without spoiling it. */
const MOST_LATE = 1;
/** Samples that come at their usual pace for this long and stay late show a clock that has slipped, not a hold. */
const SLIPPED_SECONDS = 6;
/** A backlog that has shrunk by a tenth and this much is draining, however slowly. */
const HEADWAY_SECONDS = 0.1;
/** A stamp that comes again within this time is a packet that was doubled, and not a clock that stands. */
const ECHO_SECONDS = 0.02;
/** How many of the latest holes in the stamps are remembered, for packets that were overtaken. */
const MAX_HOLES = 16;
/** Pulls the drift toward zero while there are only a few seconds to judge it from. In s². */
const DRIFT_PRIOR = 20;
/** The most that the estimate moves in a second once it is believed, so that motion is never visibly warped. */
const SLEW = 0.002;
/** A drift that the estimate can keep up with. */
const MAX_DRIFT = 0.75 * SLEW;
const MAX_SPREAD = 0.05;

interface Bucket {
  /** The device's time of the sample that came quickest, and its arrival less that time. */
  time: number;
  offset: number;
  /** The same for the slowest. */
  slowest: number;
}

/**
 * Places a device's own time stamps on the studio's clock. The network only ever delays, so the estimate is a line
 * along the quickest arrivals: its height is the offset between the clocks and its slope their drift.
 */
export class DeviceClock {
  /** Seconds that the device's clock loses in a second. */
  drift = 0;
  /** How much later than the quickest its samples can come. It follows the recent past smoothly. */
  spread = 0;
  /** The last sample was held up: its stamp is true if those that follow catch up, and wrong if trust ends first. */
  held = false;
  #buckets: Bucket[] = [];
  #first = 0;
  #last = Infinity;
  #bucketEnd = 0;
  #offset = 0;
  #height = 0;
  #wantedSpread = 0;
  #trusted = false;
  #trial = TRIAL_SECONDS;
  #arrival = 0;
  #late = 0;
  #usualStep = 0;
  /** For how long samples have come late at their usual pace. */
  #lagging = 0;
  /** How late they were when the hold began, or last made headway. */
  #backlog = 0;
  /** The end of a backlog is still coming, which says nothing of the network's jitter. */
  #catchingUp = false;
  #holes: [after: number, before: number][] = [];

  get trusted(): boolean {
    return this.#trusted;
  }

  /** Whether a stamp belongs among those of samples that have come already. Such a sample is not for `stamp`. */
  overtaken(deviceTime: number): boolean {
    if (!this.#trusted || deviceTime >= this.#last) return false;
    return this.#holes.some(([after, before]) => deviceTime > after && deviceTime < before);
  }

  /** When the sample would have arrived by the quickest way. It is the arrival until the device's clock is believed. */
  stamp(deviceTime: number, arrival: number): number {
    const offset = arrival - deviceTime;
    const step = deviceTime - this.#last;
    const late = offset - this.#offset - this.drift * step;
    const waited = arrival - this.#arrival;
    if (this.#trusted && step === 0 && waited < ECHO_SECONDS) return Math.min(arrival, deviceTime + this.#offset);
    // On a poor network a long trial would never end if one slow packet could spoil it.
    const mostLate = this.#trusted
      ? LONGEST_HOLD_SECONDS + 1
      : this.#trial === RETRIAL_SECONDS
        ? MOST_LATE
        : MOST_EARLY;
    if (!(step > 0 && late > -MOST_EARLY && late < mostLate)) {
      if (this.#trusted && step > 0 && Math.abs(late) < 2 * MOST_EARLY) this.#trial = RETRIAL_SECONDS;
      return this.#restart(deviceTime, arrival);
    }
    const crept = !this.held && late - this.#late < MOST_EARLY / 4;
    this.held = this.#trusted && late >= MOST_EARLY;
    this.#catchingUp = this.held || (this.#catchingUp && late > IN_STEP && late < this.#late - step / 10);
    this.#arrival = arrival;
    this.#late = late;
    this.#noteStep(step);
    if (this.held) {
      if (crept) this.#trial = RETRIAL_SECONDS;
      this.#backlog ||= late;
      if (late < 0.9 * this.#backlog - HEADWAY_SECONDS) [this.#lagging, this.#backlog] = [0, late];
      if (waited >= step / 2) this.#lagging += Math.min(step, waited);
      if (this.#lagging > SLIPPED_SECONDS) return this.#restart(deviceTime, arrival);
      this.#last = deviceTime;
      this.#offset += this.drift * step;
      return deviceTime + this.#offset;
    }
    this.#lagging = this.#backlog = 0;
    // A trial that began in congestion would take the network's recovery for drift.
    if (!this.#trusted && offset < this.#buckets[0].offset - MOST_EARLY / 2) return this.#restart(deviceTime, arrival);
    this.#last = deviceTime;
    if (this.#catchingUp) return Math.min(arrival, deviceTime + (this.#offset += this.drift * step));
    if (deviceTime >= this.#bucketEnd) {
      // A whole second of samples that are all late is a clock that has slipped, not a slow network.
      if (this.#buckets[this.#buckets.length - 1].offset - this.#offset > MOST_EARLY) {
        this.#trial = RETRIAL_SECONDS;
        return this.#restart(deviceTime, arrival);
      }
      this.#fit();
      this.#open(deviceTime, offset);
    }
    const bucket = this.#buckets[this.#buckets.length - 1];
    if (offset < bucket.offset) {
      bucket.time = deviceTime;
      bucket.offset = offset;
    }
    bucket.slowest = Math.max(bucket.slowest, offset);
    const elapsed = deviceTime - this.#first;
    this.#height = Math.min(this.#height, offset - this.drift * elapsed);
    const line = this.#height + this.drift * elapsed;
    this.#wantedSpread = Math.max(this.#wantedSpread, Math.min(MAX_SPREAD, offset - line));

    const most = this.#trusted ? SLEW * step : Infinity;
    this.#offset += Math.max(-most, Math.min(most, line - this.#offset));
    this.spread += Math.max(-most, Math.min(most, this.#wantedSpread - this.spread));
    this.#trusted ||= elapsed >= this.#trial && Math.abs(this.drift) < MAX_DRIFT && offset - line < IN_STEP;
    if (this.#trusted) this.#trial = TRIAL_SECONDS;
    return this.#trusted ? Math.min(arrival, deviceTime + this.#offset) : arrival;
  }

  #noteStep(step: number): void {
    if (
      this.#usualStep > 0 &&
      step > 1.5 * this.#usualStep &&
      this.#holes.push([this.#last, this.#last + step]) > MAX_HOLES
    )
      this.#holes.shift();
    this.#usualStep =
      this.#usualStep === 0 ? step : this.#usualStep + (Math.min(step, 2 * this.#usualStep) - this.#usualStep) / 16;
  }

  #restart(deviceTime: number, arrival: number): number {
    this.#arrival = arrival;
    this.#late = this.#backlog = this.#lagging = this.#usualStep = this.#holes.length = 0;
    this.held = this.#catchingUp = false;
    this.#first = this.#last = deviceTime;
    this.#offset = this.#height = arrival - deviceTime;
    this.drift = this.spread = this.#wantedSpread = 0;
    this.#trusted = false;
    this.#buckets.length = 0;
    this.#open(deviceTime, this.#offset);
    return arrival;
  }

  #open(time: number, offset: number): void {
    this.#bucketEnd = time + BUCKET_SECONDS;
    if (this.#buckets.push({ time, offset, slowest: offset }) > MAX_BUCKETS) this.#buckets.shift();
  }

  #fit(): void {
    const buckets = this.#buckets;
    const mean = (of: (bucket: Bucket) => number): number =>
      buckets.reduce((sum, b) => sum + of(b), 0) / buckets.length;
    const [time, offset] = [mean((b) => b.time), mean((b) => b.offset)];
    this.drift =
      mean((b) => (b.time - time) * (b.offset - offset)) /
      (mean((b) => (b.time - time) ** 2) + DRIFT_PRIOR / buckets.length);
    const level = (b: Bucket, value: number): number => value - this.drift * (b.time - this.#first);
    this.#height = Math.min(...buckets.map((b) => level(b, b.offset)));
    this.#wantedSpread = Math.min(MAX_SPREAD, Math.max(...buckets.map((b) => level(b, b.slowest))) - this.#height);
  }
}
