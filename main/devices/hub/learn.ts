/** Finds the track that the user presses or wiggles. */
import { UserError } from '../../../core/base/errors.ts';
import type { DeviceSample } from '../../../core/devices/sample.ts';
import { trackWidth, type LearnedTrack, type TrackSpec } from '../../../core/devices/tracks.ts';
import type { JobContext } from '../../base/jobs.ts';
import type { DeviceHub } from './hub.ts';

/** How long a device's noise is measured. Only a button can win in that time. */
const REST_SECONDS = 0.25;
/** How long the first movement waits for a larger one, or for the button that the hand was reaching for. */
const SETTLE_SECONDS = 0.5;
/** The share of its range that a track must move, beyond its noise. */
const LEAST_CHANGE = 0.04;
const NOISE_MARGIN = 5;
/** A device that reports only changes is quiet, so its first few steps must not pass for noise. */
const FEWEST_STEPS = 12;

function gap(track: TrackSpec, a: number, b: number): number {
  const size = Math.abs(a - b);
  return track.type === 'rotation' ? Math.min(size % 360, 360 - (size % 360)) : size;
}

/** One device's values against those that it started with. */
class Watch {
  readonly tracks: readonly TrackSpec[];
  readonly #start: Float64Array;
  readonly #last: Float64Array;
  readonly #travel: Float64Array;
  readonly #restUntil: number;
  #steps = 0;

  constructor({ tracks, values }: DeviceSample, now: number) {
    this.tracks = tracks;
    this.#start = values.slice();
    this.#last = values.slice();
    this.#travel = new Float64Array(values.length);
    this.#restUntil = now + REST_SECONDS;
  }

  /** Scores each component as a share of its range. A button that has just gone down scores infinity. */
  score({ values, time }: DeviceSample, offer: (score: number, track: TrackSpec, component: number) => void): void {
    const resting = time <= this.#restUntil;
    if (resting) this.#steps++;
    let at = 0;
    for (const track of this.tracks) {
      for (let component = 0; component < trackWidth(track.type); component++, at++) {
        if (track.derived) continue;
        if (track.type === 'button') {
          if (values[at] > 0.5 && this.#last[at] <= 0.5) offer(Infinity, track, component);
        } else if (resting) {
          this.#travel[at] += gap(track, values[at], this.#last[at]);
        } else {
          const noise = (NOISE_MARGIN * this.#travel[at]) / Math.max(FEWEST_STEPS, this.#steps);
          offer((gap(track, values[at], this.#start[at]) - noise) / (track.max - track.min || 1), track, component);
        }
      }
    }
    this.#last.set(values);
  }
}

export function learnTrack(hub: DeviceHub, seconds: number, job: JobContext): Promise<LearnedTrack> {
  const { clock } = hub;
  const enabled = hub.devices().filter((device) => device.enabled);
  if (enabled.length === 0) throw new UserError('No device is enabled. Enable one in the Device Manager first.');
  const { promise, resolve, reject } = Promise.withResolvers<LearnedTrack>();
  const watches = new Map<string, Watch>();
  for (const { name } of enabled) {
    const sample = hub.latest(name);
    if (sample) watches.set(sample.key, new Watch(sample, clock.now()));
  }
  let best: LearnedTrack | undefined;
  let bestScore = LEAST_CHANGE;
  const finish = (): void =>
    best
      ? resolve(best)
      : reject(new UserError(`Nothing was pressed or moved in ${seconds} s. Try a larger movement.`));
  const stops = [clock.after(seconds, finish)];
  for (let tenth = 1; tenth < 10; tenth++)
    stops.push(clock.after((seconds * tenth) / 10, () => job.progress(tenth / 10)));
  stops.push(
    hub.sampled.on((sample) => {
      if (sample.formerName) return;
      const watch = watches.get(sample.key);
      if (!sample.performed || watch?.tracks !== sample.tracks) {
        watches.set(sample.key, new Watch(sample, sample.time));
        return;
      }
      watch.score(sample, (score, { name, type }, component) => {
        if (score <= bestScore) return;
        if (!best) stops.push(clock.after(SETTLE_SECONDS, finish));
        best = { device: sample.device, track: name, type, component };
        bestScore = score;
      });
      if (bestScore === Infinity) finish();
    }),
  );
  job.signal.addEventListener('abort', () => reject(job.signal.reason));
  return promise.finally(() => stops.forEach((stop) => stop()));
}
