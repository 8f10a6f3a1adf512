/** How a user shapes a track before anything reads it. */
import { z } from 'zod';
import { hpbFromQuat, invertQuat, multiplyQuat, newQuat, quatFromHpb } from '../math/rotation.ts';
import { trackWidth, type TrackSpec } from './tracks.ts';

const three = <T extends z.ZodType>(part: T): z.ZodTuple<[T, T, T], null> => z.tuple([part, part, part]);

export const RESPONSE_RANGES = {
  deadZone: { min: 0, max: 0.99 },
  curve: { min: 0.1, max: 10 },
  gain: { min: -1e6, max: 1e6 },
};

const within = ({ min, max }: { min: number; max: number }): z.ZodNumber => z.number().min(min).max(max);

export const responseSchema = z.object({
  track: z.string(),
  /** The raw value that reads as rest. Null leaves the track's own. */
  zero: three(z.number()).nullable().default(null),
  /** The share of full deflection that reads as rest. The remainder is stretched, so full stays full. */
  deadZone: within(RESPONSE_RANGES.deadZone).default(0),
  /** An exponent: above 1 gives finer control near rest. */
  curve: within(RESPONSE_RANGES.curve).default(1),
  gain: within(RESPONSE_RANGES.gain).default(1),
  /** By component. */
  invert: three(z.boolean()).default([false, false, false]),
});
export type TrackResponse = z.infer<typeof responseSchema>;

export function plainResponse(track: string): TrackResponse {
  return responseSchema.parse({ track });
}

export function isPlain({ zero, deadZone, curve, gain, invert }: TrackResponse): boolean {
  return zero === null && deadZone === 0 && curve === 1 && gain === 1 && !invert.includes(true);
}

/** One component: from its distance to zero, to the value that is delivered. */
export function shape(track: TrackSpec, response: TrackResponse, part: number, offset: number): number {
  const rest = track.rest ?? 0;
  const reach = Math.max(track.max - rest, rest - track.min) || 1;
  const { deadZone, curve, gain } = response;
  const beyond = Math.max(0, Math.abs(offset) / reach - deadZone) / (1 - deadZone);
  const size = deadZone === 0 && curve === 1 ? Math.abs(offset) : beyond ** curve * reach;
  const shaped = Math.sign(offset) * size * gain;
  if (!response.invert[part]) return rest + shaped + 0;
  // A trigger or a fader has no negative side, so inverting it swaps its ends.
  return track.min >= 0 && rest <= track.min ? track.min + track.max - (rest + shaped) : rest - shaped + 0;
}

const zeroTurn = newQuat();
const turn = newQuat();

/** Shapes the track whose components start at `values[at]`, in place. A rotation is zeroed as a rotation. */
export function applyResponse(track: TrackSpec, response: TrackResponse, values: Float64Array, at: number): void {
  const { zero } = response;
  if (track.type === 'button') {
    if (response.invert[0]) values[at] = 1 - values[at];
    return;
  }
  const turned = track.type === 'rotation' && zero !== null;
  if (turned) {
    invertQuat(zeroTurn, quatFromHpb(zeroTurn, zero));
    hpbFromQuat(values, at, multiplyQuat(turn, zeroTurn, quatFromHpb(turn, values, at)));
  }
  for (let part = 0; part < trackWidth(track.type); part++) {
    const origin = turned ? 0 : (zero?.[part] ?? track.rest ?? 0);
    values[at + part] = shape(track, response, part, values[at + part] - origin);
  }
}
