/** `vector` and `rotation` (heading, pitch, bank) hold three numbers, the others one. A button is 0 or 1. */
export type TrackType = 'button' | 'scalar' | 'vector' | 'rotation';

export interface TrackSpec {
  /** Unique within its device. Graphs and controls store it, so it never changes. */
  name: string;
  type: TrackType;
  /** The usual range of each component. Values may lie outside it. */
  min: number;
  max: number;
  unit?: string;
  /**
   * What each component returns to when the device is lost or disabled: set it for anything sprung (sticks,
   * triggers, speeds). Without it the last value holds, as a pose should. Buttons always return to 0.
   */
  rest?: number;
  /** Worked out from other tracks, or a status that the performer does not set. Learning passes it over. */
  derived?: boolean;
}

/** The track that the user pressed or moved. */
export interface LearnedTrack {
  device: string;
  track: string;
  type: TrackType;
  /** Which of three numbers moved most, from 0. */
  component: number;
}

export type TrackValue = number | number[];

export function trackWidth(type: TrackType): number {
  return type === 'vector' || type === 'rotation' ? 3 : 1;
}

/** A pose is measured all the time. Sprung axes, faders and buttons may be sent only when they change. */
export function isPose({ type, rest }: TrackSpec): boolean {
  return trackWidth(type) === 3 && rest === undefined;
}

export function buttonTrack(name: string): TrackSpec {
  return { name, type: 'button', min: 0, max: 1 };
}

/** Where each track starts when a device's values are packed in order, and their total length. */
export function trackLayout(tracks: readonly TrackSpec[]): { offsets: number[]; length: number } {
  let length = 0;
  const offsets = tracks.map((track) => (length += trackWidth(track.type)) - trackWidth(track.type));
  return { offsets, length };
}

/** Packed values as `{track: value}`. */
export function namedTrackValues(tracks: readonly TrackSpec[], values: ArrayLike<number>): Record<string, TrackValue> {
  const { offsets } = trackLayout(tracks);
  return Object.fromEntries(
    tracks.map((track, index) => {
      const at = offsets[index];
      return [track.name, trackWidth(track.type) === 3 ? [values[at], values[at + 1], values[at + 2]] : values[at]];
    }),
  );
}
