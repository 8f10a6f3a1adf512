import type { TrackSpec } from './tracks.ts';

/** One delivery from a device. The object and its values are reused, so copy what you keep. */
export interface DeviceSample {
  device: string;
  /** The `nameKey` of the device's name. */
  key: string;
  /** A copy for graphs and controls that still use a name that the device had earlier. */
  formerName?: boolean;
  tracks: readonly TrackSpec[];
  values: Float64Array;
  /** The clock's time. */
  time: number;
  /** The device's own time in seconds, where it sends one. */
  deviceTime: number | undefined;
  /** False when the values changed for a reason other than the performer: connecting, vanishing, a new setting. */
  performed: boolean;
  /** `blind`: it sends but does not track. `repeated`: the device sent nothing, and nothing is wrong. */
  signal: 'good' | 'blind' | 'gone' | 'repeated';
  /** Packets that were lost just before this one. */
  lost: number;
  /** The device sends without pause, so silence is a fault. Any other may rest. */
  streams: boolean;
  /** Its time is only when it came, or it is none of the device's own. A revision may replace it. */
  doubtful: boolean;
  /** What the device really gave since its last sample that was not doubtful, in order and at the true times. */
  revision: readonly DeviceSample[] | undefined;
}

/** The longest that samples can be held up on their way and still be put in their places. */
export const LONGEST_HOLD_SECONDS = 120;

export function keptSample(sample: DeviceSample, time = sample.time): DeviceSample {
  return { ...sample, values: sample.values.slice(), time };
}
