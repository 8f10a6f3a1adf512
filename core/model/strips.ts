/** Clips on the timeline. Each plays from its start until the next one's. */
import { z } from 'zod';
import type { ClipInfo } from './rig.ts';

export const STRIP_MODES = ['once', 'loop', 'bounce'] as const;
export const MAX_STRIPS = 1000;

export const stripSchema = z.object({
  clip: z.string(),
  /** Timeline seconds, as is the fade. */
  start: z.number(),
  /** How far into the clip it begins, in the clip's seconds. */
  offset: z.number().default(0),
  speed: z.number().default(1),
  mode: z.enum(STRIP_MODES).default('once'),
  /** How long the clip before it takes to fade out. */
  fade: z.number().default(0),
});
export type Strip = z.infer<typeof stripSchema>;

/** What plays, as numbers: a clip's index or -1, its time, the same for the clip that fades out, and that one's share. */
export const PLAY_SIZE = 5;

/** How far into a clip it is after it has run for so long. The end of a round shows its last pose, and not its first. */
export function clipTime({ seconds, period = seconds }: ClipInfo, mode: Strip['mode'], run: number): number {
  if (mode === 'once' || !(seconds > 0)) return Math.min(Math.max(run, 0), seconds);
  const round = mode === 'loop' ? period : 2 * seconds;
  const within = run - round * Math.floor(run / round + 1e-9);
  if (mode === 'bounce') return Math.max(0, seconds - Math.abs(seconds - within));
  return within < 1e-9 && run > 0 && period === seconds ? seconds : Math.min(Math.max(within, 0), seconds);
}

/**
 * Writes `PLAY_SIZE` numbers at `out[at]`. `strips` are in order of their starts, and the first holds its first pose until
 * then. `clock` gives how far clips have run by a time on the timeline, from any origin.
 */
export function playAt(
  out: Float64Array,
  at: number,
  { strips, clips }: { strips: readonly Strip[]; clips: readonly ClipInfo[] },
  time: number,
  clock: (time: number) => number,
): void {
  const index = Math.max(
    0,
    strips.findLastIndex(({ start }) => start <= time + 1e-9),
  );
  const write = (to: number, strip: Strip | undefined): void => {
    const clip = (out[to] = clips.findIndex(({ name }) => name === strip?.clip));
    out[to + 1] = 0;
    if (!strip || clip < 0) return;
    const run = time > strip.start ? clock(time) - clock(strip.start) : 0;
    out[to + 1] = clipTime(clips[clip], strip.mode, strip.offset + strip.speed * run);
  };
  const strip = strips.at(index);
  const faded = index > 0 && strip && strip.fade > 0 ? Math.min(1, Math.max(0, (time - strip.start) / strip.fade)) : 1;
  write(at, strip);
  write(at + 2, faded < 1 ? strips[index - 1] : undefined);
  out[at + 4] = 1 - faded * faded * (3 - 2 * faded);
}
