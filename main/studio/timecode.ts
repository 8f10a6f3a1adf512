import { z } from 'zod';
import type { DeviceSample } from '../../core/devices/sample.ts';
import { namedTrackValues } from '../../core/devices/tracks.ts';
import type { Clock } from '../../core/time/clock.ts';
import { framesPerSecond, parseFrameRate, type FrameRate } from '../../core/time/frameRate.ts';
import { canDrop, countOf, type Timecode } from '../../core/time/timecode.ts';
import { section } from '../config/sections.ts';
import type { Settings } from '../config/settings.ts';

export const timecodeSection = section(
  'timecode',
  z.looseObject({
    /** A device's name. Null is the time of day. */
    device: z.string().nullable().default(null),
    deviceNames: z.array(z.string()).optional(),
    drop: z.boolean().default(true),
  }),
);

/** How long a source's timecode is run on after it was last heard. */
const FREEWHEEL_SECONDS = 2;

export interface TimecodeParts {
  clock: Clock;
  settings: Settings;
  hub: { latest(device: string): DeviceSample | undefined };
}

function timeOfDay(date: Date, rate: FrameRate, drop: boolean): Timecode {
  const [hours, minutes, seconds, fraction] = [
    date.getHours(),
    date.getMinutes(),
    date.getSeconds(),
    date.getMilliseconds() / 1000,
  ];
  const fps = framesPerSecond(rate);
  // Drop-frame keeps step with the clock by itself. Without it the labels are set to the clock, as a jam would.
  const count = drop
    ? Math.floor((hours * 3600 + minutes * 60 + seconds + fraction) * fps)
    : countOf({ hours, minutes, seconds, frames: Math.floor(fraction * Math.round(fps)) }, rate, false);
  return { count, rate, drop };
}

/** The studio's timecode at a time on its clock. Null while the chosen device gives none. `rate` is the project's. */
export function timecodeAt({ clock, settings, hub }: TimecodeParts, time: number, rate: FrameRate): Timecode | null {
  const { device, drop } = settings.get(timecodeSection);
  if (device === null)
    return timeOfDay(new Date(clock.date() + (time - clock.now()) * 1000), rate, drop && canDrop(rate));
  const sample = hub.latest(device);
  if (!sample || clock.now() - sample.time > FREEWHEEL_SECONDS) return null;
  const {
    Timecode: count,
    TimecodeRate: fps,
    TimecodeDrop: dropped,
  } = namedTrackValues(sample.tracks, sample.values) as Record<string, number>;
  if (!(fps >= 1 && fps <= 1000)) return null;
  return {
    count: Math.floor(count + (time - sample.time) * fps + 1e-6),
    rate: parseFrameRate(String(fps)),
    drop: dropped === 1,
  };
}
