/** SMPTE timecode. A count is a number of frames since 00:00:00:00; drop-frame skips labels, never frames. */
import { z } from 'zod';
import { UserError } from '../base/errors.ts';
import type { TrackSpec } from '../devices/tracks.ts';
import { framesPerSecond, type FrameRate } from './frameRate.ts';

export const timecodeSchema = z.object({
  count: z.int(),
  rate: z.object({ numerator: z.int().positive(), denominator: z.int().positive() }),
  drop: z.boolean(),
});
export type Timecode = z.infer<typeof timecodeSchema>;

export interface TimecodeFields {
  hours: number;
  minutes: number;
  seconds: number;
  frames: number;
}

/** Only 29.97 and its multiples have a drop-frame form. */
export function canDrop(rate: FrameRate): boolean {
  return rate.denominator === 1001 && rate.numerator % 30_000 === 0;
}

/** Labels in a second, and labels skipped at the start of nine minutes in ten. */
function shapeOf(rate: FrameRate, drop: boolean): { base: number; skipped: number } {
  const base = Math.round(framesPerSecond(rate));
  return { base, skipped: drop && canDrop(rate) ? base / 15 : 0 };
}

export function countOf({ hours, minutes, seconds, frames }: TimecodeFields, rate: FrameRate, drop: boolean): number {
  const { base, skipped } = shapeOf(rate, drop);
  const allMinutes = hours * 60 + minutes;
  return (allMinutes * 60 + seconds) * base + frames - skipped * (allMinutes - Math.floor(allMinutes / 10));
}

/** The count wraps at midnight, in both directions. */
export function fieldsOf({ count, rate, drop }: Timecode): TimecodeFields {
  const { base, skipped } = shapeOf(rate, drop);
  const minute = 60 * base - skipped;
  const tenMinutes = 10 * minute + skipped;
  const day = 144 * tenMinutes;
  const inDay = ((count % day) + day) % day;
  const shortMinutes =
    9 * Math.floor(inDay / tenMinutes) + Math.max(0, Math.floor(((inDay % tenMinutes) - skipped) / minute));
  const label = inDay + skipped * shortMinutes;
  const seconds = Math.floor(label / base);
  return {
    hours: Math.floor(seconds / 3600),
    minutes: Math.floor(seconds / 60) % 60,
    seconds: seconds % 60,
    frames: label % base,
  };
}

/** `01:02:03:04`, with a semicolon before the frames for drop-frame. */
export function timecodeText(timecode: Timecode): string {
  const [hours, minutes, seconds, frames] = Object.values(fieldsOf(timecode)).map((field) =>
    String(field).padStart(2, '0'),
  );
  return `${hours}:${minutes}:${seconds}${timecode.drop && canDrop(timecode.rate) ? ';' : ':'}${frames}`;
}

export function parseTimecode(text: string, rate: FrameRate): Timecode {
  const [, hours, minutes, seconds, mark, frames] =
    /^(\d{1,2})[:;.](\d\d)[:;.](\d\d)([:;.])(\d{1,3})$/.exec(text.trim()) ?? [];
  const fields = { hours: Number(hours), minutes: Number(minutes), seconds: Number(seconds), frames: Number(frames) };
  const drop = mark !== ':' && canDrop(rate);
  const timecode = { count: countOf(fields, rate, drop), rate, drop };
  if (!mark || JSON.stringify(fieldsOf(timecode)) !== JSON.stringify(fields))
    throw new UserError(`"${text}" is not a timecode at this rate.`);
  return timecode;
}

/** The timecode some seconds later, or earlier. */
export function timecodeAfter(timecode: Timecode, seconds: number): Timecode {
  return { ...timecode, count: timecode.count + Math.floor(seconds * framesPerSecond(timecode.rate) + 1e-6) };
}

/**
 * A device that carries timecode declares these three, in this order, and can then be the studio's source of it.
 * `Timecode` is a count, and may have a fraction. `TimecodeRate` is in frames a second, and 0 while there is none.
 */
export const TIMECODE_TRACKS: readonly TrackSpec[] = [
  { name: 'Timecode', type: 'scalar', min: 0, max: 2_592_000, unit: 'frames', derived: true },
  { name: 'TimecodeRate', type: 'scalar', min: 0, max: 120, unit: 'fps', rest: 0, derived: true },
  { name: 'TimecodeDrop', type: 'scalar', min: 0, max: 1, derived: true },
];

/** A timeline's own counter: from frame 0, without dropped frames, and signed. */
export function formatTimecode(frame: number, rate: FrameRate): string {
  return (frame < 0 ? '-' : '') + timecodeText({ count: Math.abs(frame), rate, drop: false });
}
