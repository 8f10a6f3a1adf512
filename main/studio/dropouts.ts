import type { DeviceSample } from '../../core/devices/sample.ts';
import type { TrackSpec } from '../../core/devices/tracks.ts';
import { gapsWithin, type Gap } from '../../core/take/gaps.ts';

/** A stream has stopped when it is silent for this long, and for this many of its usual intervals. */
const SILENCE_SECONDS = 0.1;
const SILENCE_INTERVALS = 4;
/** Samples in a row that show a device to be streaming. */
const STEADY_SAMPLES = 10;
/** Fewer packets than this lost in a row are bridged unnoticed. */
const LOST_RUN = 3;
/** A device that was last heard this long before a take, and never in it, had no part in it. */
const ABSENT_SECONDS = 5;
/** For each device. Beyond it the oldest two become one. */
const MAX_GAPS = 2000;

/** A pose is measured all the time. Sprung axes, faders and buttons may be sent only when they change. */
const isPose = ({ type, rest }: TrackSpec): boolean => (type === 'vector' || type === 'rotation') && rest === undefined;

class DeviceWatch {
  readonly #gaps: Gap[] = [];
  #tracks: readonly TrackSpec[] | undefined;
  #hasPose = false;
  #heard = -Infinity;
  #interval = 0;
  #steady = 0;
  #closed = 0;
  /** When the gap that is still open began. */
  #since: number | undefined;

  note({ tracks, time, signal, lost }: DeviceSample): void {
    if (signal === 'repeated') return;
    if (tracks !== this.#tracks) this.#hasPose = (this.#tracks = tracks).some(isPose);
    const broken = this.#stopped(time) || (lost >= LOST_RUN && this.#heard > -Infinity);
    if (broken) this.#since ??= this.#heard;
    if (signal !== 'good') this.#since ??= time;
    if (signal === 'gone') return;
    if (signal === 'good' && this.#since !== undefined) {
      if (this.#gaps.push([this.#since, time]) > MAX_GAPS) this.#gaps[1][0] = this.#gaps[0][0];
      if (this.#gaps.length > MAX_GAPS) this.#gaps.shift();
      this.#since = undefined;
      this.#closed++;
    }
    // A long silence counts for little, yet a stream that has slowed is soon taken for what it is.
    const interval = Math.min(time - this.#heard, this.#patience);
    if (this.#heard > -Infinity)
      this.#interval += (interval - this.#interval) / Math.min(++this.#steady, STEADY_SAMPLES);
    this.#heard = time;
  }

  /** The gaps that reach past `from`. One that is still open ends at infinity. */
  since(from: number, now: number): Gap[] {
    if (this.#heard < from - ABSENT_SECONDS) return [];
    const gaps = this.#gaps.slice(this.#gaps.findLastIndex(([, end]) => end <= from) + 1);
    const open = this.#openSince(now);
    if (open !== undefined) gaps.push([open, Infinity]);
    return gaps;
  }

  /** How often a gap has opened or closed. */
  changes(now: number): number {
    return 2 * this.#closed + (this.#openSince(now) === undefined ? 0 : 1);
  }

  #openSince(now: number): number | undefined {
    return this.#since ?? (this.#stopped(now) ? this.#heard : undefined);
  }

  get #patience(): number {
    return Math.max(SILENCE_SECONDS, SILENCE_INTERVALS * this.#interval);
  }

  #stopped(now: number): boolean {
    return this.#hasPose && this.#steady >= STEADY_SAMPLES && now - this.#heard > this.#patience;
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

  constructor(feeds: (deviceKey: string, trait: string) => boolean) {
    this.#feeds = feeds;
  }

  note(sample: DeviceSample): void {
    let watch = this.#devices.get(sample.key);
    if (!watch) this.#devices.set(sample.key, (watch = new DeviceWatch()));
    watch.note(sample);
  }

  /** Rises whenever a gap of any device opens or closes. */
  changes(now: number): number {
    return [...this.#devices.values()].reduce((sum, watch) => sum + watch.changes(now), 0);
  }

  /** The gaps of the devices that feed a trait, in timeline seconds up to `end`. `now` is the clock's time. */
  of(trait: string, { from, start, speed }: Stretch, end: number, now: number): Gap[] {
    const onTimeline = (clock: number): number => start + (clock - from) * speed;
    const gaps: Gap[] = [];
    for (const [key, watch] of this.#devices) {
      if (!this.#feeds(key, trait)) continue;
      for (const gap of watch.since(from, now)) gaps.push([onTimeline(gap[0]), onTimeline(gap[1])]);
    }
    return gapsWithin(gaps, start, end);
  }
}
