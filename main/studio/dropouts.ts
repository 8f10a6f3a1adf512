import type { DeviceSample } from '../../core/devices/sample.ts';
import { gapsWithin, type Gap } from '../../core/take/gaps.ts';
import { BUNCHED } from '../../core/time/cadence.ts';
import type { Clock } from '../../core/time/clock.ts';

/** A stream has stopped when it is silent for this long, and for this many of its usual intervals. */
const SILENCE_SECONDS = 0.1;
const SILENCE_INTERVALS = 2.5;
/** Over the start or the end of a take less is enough, since the take has no sample on the other side to blend with. */
const LULL_SECONDS = 0.03;
/** Samples in a row that show a device to be streaming. */
const STEADY_SAMPLES = 10;
/** Fewer packets than this lost in a row are bridged unnoticed. */
const LOST_RUN = 3;
/** A device that was last heard this long before a take, and never in it, had no part in it. */
const ABSENT_SECONDS = 5;
/** Samples this close together came in one go. */
const TOGETHER_SECONDS = 0.002;
/** What a stopped process had waiting is read within this time of its waking. */
const WAKING_SECONDS = 0.05;
/** For each device. Beyond it the oldest two become one. */
const MAX_GAPS = 2000;

class DeviceWatch {
  #gaps: Gap[] = [];
  /** Silences that are too short to be gaps inside a take. */
  #lulls: Gap[] = [];
  #streams = false;
  #heard = -Infinity;
  #interval = 0;
  #steady = 0;
  #closed = 0;
  /** When the gap that is still open began. */
  #since: number | undefined;
  /** The last two as of the last sample that was not doubtful, which a revision goes back to. */
  #sureHeard = -Infinity;
  #sureSince: number | undefined;
  /** Where the silence before the present burst began, and how many samples have come hard on its first. */
  #burstFrom = 0;
  #bunched = 0;
  /** Samples in a row that came in one go, and the most that did while nothing was in doubt. */
  #together = 0;
  #usuallyTogether = 0;
  /** The last stall in which its samples got their true times. */
  #timedThrough: Gap | undefined;

  /** `stall` is the last time that the studio stood still. */
  note(sample: DeviceSample, stall?: Gap): void {
    const { time, signal, lost, doubtful, revision } = sample;
    if (revision) this.#revise(revision);
    if (signal === 'repeated') return;
    this.#streams = sample.streams;
    const broken = this.#stopped(time) || (lost >= LOST_RUN && this.#heard > -Infinity);
    if (broken) this.#since ??= this.#heard;
    if (signal !== 'good') this.#since ??= time;
    if (signal === 'gone') return;
    if (!broken && this.#stopped(time, LULL_SECONDS) && this.#lulls.push([this.#heard, time]) > MAX_GAPS)
      this.#lulls.shift();
    if (this.#inBurst(sample)) this.#since = Math.min(this.#since ?? Infinity, this.#burstFrom);
    if (stall && this.#waitedThrough(stall, sample)) this.#since = Math.min(this.#since ?? Infinity, stall[0]);
    if (signal === 'good' && this.#since !== undefined) this.#close(this.#since, time);
    // A long silence counts for little, yet a stream that has slowed is soon taken for what it is.
    const interval = Math.min(time - this.#heard, this.#patience(SILENCE_SECONDS));
    if (this.#heard > -Infinity && !doubtful)
      this.#interval += (interval - this.#interval) / Math.min(++this.#steady, STEADY_SAMPLES);
    this.#heard = time;
    if (doubtful) return;
    this.#sureHeard = time;
    this.#sureSince = this.#since;
  }

  /** The gaps that concern a take between two times. One that is still open ends at infinity. */
  within(from: number, to: number, now: number): Gap[] {
    if (this.#heard < from - ABSENT_SECONDS) return [];
    const gaps = this.#gaps.slice(this.#gaps.findLastIndex(([, end]) => end <= from) + 1);
    for (const lull of this.#lulls) if ([from, to].some((edge) => lull[0] < edge && edge <= lull[1])) gaps.push(lull);
    const open = this.#openSince(now, now > to - 1e-6 ? LULL_SECONDS : SILENCE_SECONDS);
    if (open !== undefined) gaps.push([open, Infinity]);
    return gaps;
  }

  /** How often a gap has opened or closed. */
  changes(now: number): number {
    return 2 * this.#closed + (this.#openSince(now, SILENCE_SECONDS) === undefined ? 0 : 1);
  }

  /** Samples that came together and could not be placed are as good as lost, up to the first that is on time again. */
  #inBurst({ time, doubtful, streams }: DeviceSample): boolean {
    const waited = time - this.#heard;
    const before = this.#bunched;
    this.#together = waited < TOGETHER_SECONDS ? this.#together + 1 : 0;
    if (!doubtful) this.#usuallyTogether = Math.max(this.#usuallyTogether, this.#together);
    this.#bunched = doubtful && waited < (streams ? BUNCHED * this.#interval : TOGETHER_SECONDS) ? before + 1 : 0;
    if (this.#bunched === 0 && before === 0 && doubtful) this.#burstFrom = this.#heard;
    // A device that wakes from a rest may send several things at once.
    return Math.max(before, this.#bunched) > (streams ? 0 : 2 * this.#usuallyTogether + 3);
  }

  /** A device that may rest shows no silence, so only the moment tells that a sample waited while nothing read it. */
  #waitedThrough(stall: Gap, { time, streams, performed }: DeviceSample): boolean {
    if (time > stall[0] && time < stall[1]) this.#timedThrough = stall;
    return (
      !streams && performed && this.#timedThrough !== stall && time >= stall[1] && time < stall[1] + WAKING_SECONDS
    );
  }

  #close(since: number, time: number): void {
    const gaps = this.#gaps;
    let start = since;
    while (gaps.length > 0 && gaps[gaps.length - 1][1] >= start) start = Math.min(start, (gaps.pop() as Gap)[0]);
    if (time > start && gaps.push([start, time]) > MAX_GAPS) gaps[1][0] = gaps[0][0];
    if (gaps.length > MAX_GAPS) gaps.shift();
    this.#since = undefined;
    this.#closed++;
  }

  #revise(revision: readonly DeviceSample[]): void {
    this.#gaps = gapsWithin(this.#gaps, -Infinity, this.#sureHeard);
    this.#lulls = this.#lulls.filter(([, end]) => end <= this.#sureHeard);
    this.#heard = this.#sureHeard;
    this.#since = this.#sureSince;
    this.#bunched = 0;
    this.#closed++;
    for (const sample of revision) this.note(sample);
  }

  #openSince(now: number, least: number): number | undefined {
    return this.#since ?? (this.#stopped(now, least) ? this.#heard : undefined);
  }

  #patience(least: number): number {
    return Math.max(least, SILENCE_INTERVALS * this.#interval);
  }

  #stopped(now: number, least = SILENCE_SECONDS): boolean {
    return this.#streams && this.#steady >= STEADY_SAMPLES && now - this.#heard > this.#patience(least);
  }
}

/** A stretch of the clock, and where it lies on the timeline. */
export interface Stretch {
  from: number;
  start: number;
  speed: number;
}

/** Notes when each device gave nothing usable, so that takes can be marked with it. */
export class Dropouts {
  readonly #devices = new Map<string, DeviceWatch>();
  readonly #feeds: (deviceKey: string, trait: string) => boolean;

  #stall: Gap | undefined;

  constructor(feeds: (deviceKey: string, trait: string) => boolean) {
    this.#feeds = feeds;
  }

  note(sample: DeviceSample): void {
    let watch = this.#devices.get(sample.key);
    if (!watch) this.#devices.set(sample.key, (watch = new DeviceWatch()));
    watch.note(sample, this.#stall);
  }

  /** Call with each step of a studio whose timer runs. A long step that ends in the past was stamped by another thread. */
  noteStep(from: number, to: number, clock: Clock): void {
    if (to - from > SILENCE_SECONDS && clock.now() - to < WAKING_SECONDS) this.#stall = [from, to];
  }

  /** Rises whenever a gap of any device opens or closes. */
  changes(now: number): number {
    return [...this.#devices.values()].reduce((sum, watch) => sum + watch.changes(now), 0);
  }

  /** The gaps of the devices that feed a trait, in timeline seconds up to `end`. `now` is the clock's time. */
  of(trait: string, stretch: Stretch, end: number, now: number): Gap[] {
    const to = stretch.from + (end - stretch.start) / stretch.speed;
    const gaps: Gap[] = [];
    for (const [key, watch] of this.#devices) {
      if (this.#feeds(key, trait)) gaps.push(...watch.within(stretch.from, to, now));
    }
    return onTimeline(gaps, stretch, end);
  }
}

/** Spans of the clock as those of a take that ends at a timeline time. */
export function onTimeline(spans: readonly Gap[], { from, start, speed }: Stretch, end: number): Gap[] {
  const placed = spans.map((span) => span.map((clock) => start + (clock - from) * speed) as Gap);
  return gapsWithin(placed, start, end);
}
