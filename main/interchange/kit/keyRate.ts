import { framesPerSecond, parseFrameRate, type FrameRate } from '../../../core/time/frameRate.ts';

const RATES = ['24', '25', '30', '23.976', '29.97', '48', '50', '60', '47.952', '59.94', '100', '120'].map(
  parseFrameRate,
);
/** In frames, on top of what single precision loses. Some writers round times to four decimals. */
const NEAR = 0.008;

/**
 * The rate that keys were made at, for a format that states none. Undefined where they leave it open and the project's own
 * will do, or where they lie on no usual rate's frames.
 */
export function rateOfKeys(lists: Iterable<ArrayLike<number>>, usual: FrameRate): FrameRate | undefined {
  const times = [...new Set([...new Set(lists)].flatMap((list) => Array.from(list)))].sort((a, b) => a - b);
  const closest = times.reduce((least, time, at) => {
    const gap = time - times[at - 1];
    return gap > 1e-3 ? Math.min(least, gap) : least;
  }, Infinity);
  const errorAt = (rate: FrameRate): number => {
    const frames = times.map((time) => time * framesPerSecond(rate));
    return frames.reduce(
      (most, frame) => Math.max(most, Math.abs(frame - Math.round(frame)) - 2e-7 * Math.abs(frame)),
      0,
    );
  };
  const fitting = RATES.map((rate) => ({ rate, error: errorAt(rate) })).filter(({ error }) => error < NEAR);
  const everyFrame = fitting.filter(({ rate }) => Math.round(closest * framesPerSecond(rate)) === 1);
  if (everyFrame.length > 0)
    return everyFrame.reduce((best, next) => (next.error < best.error - 1e-4 ? next : best)).rate;
  return errorAt(usual) < NEAR ? undefined : fitting.find(({ rate }) => framesPerSecond(rate) <= 60)?.rate;
}
