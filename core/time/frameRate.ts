import { UserError } from '../base/errors.ts';

/** Frames a second as an exact fraction: 23.976 is 24000/1001. */
export interface FrameRate {
  numerator: number;
  denominator: number;
}

const MAX_FPS = 1000;
const NTSC_BASES = [24, 30, 48, 60, 120];

/** Reads `24`, `29.97` or `24000/1001`. The usual roundings of NTSC rates give the exact rate. */
export function parseFrameRate(text: string): FrameRate {
  const fraction = /^(\d{1,9})\s*\/\s*(\d{1,9})$/.exec(text.trim());
  const fps = fraction ? Number(fraction[1]) / Number(fraction[2]) : Number(text);
  if (!(fps >= 1 && fps <= MAX_FPS)) {
    throw new UserError(`A frame rate is a number from 1 to ${MAX_FPS} or a fraction like 24000/1001, not "${text}".`);
  }
  if (fraction) return reduced(Number(fraction[1]), Number(fraction[2]));
  const base = NTSC_BASES.find((whole) => Math.abs(fps - (whole * 1000) / 1001) < 0.005);
  return base ? { numerator: base * 1000, denominator: 1001 } : reduced(Math.round(fps * 1000), 1000);
}

function reduced(numerator: number, denominator: number): FrameRate {
  let [a, b] = [numerator, denominator];
  while (b) [a, b] = [b, a % b];
  return { numerator: numerator / a, denominator: denominator / a };
}

export function framesPerSecond(rate: FrameRate): number {
  return rate.numerator / rate.denominator;
}

export function formatFrameRate(rate: FrameRate): string {
  return String(Number(framesPerSecond(rate).toFixed(3)));
}

export function frameToSeconds(frame: number, rate: FrameRate): number {
  return (frame * rate.denominator) / rate.numerator;
}

export function nearestFrame(seconds: number, rate: FrameRate): number {
  return Math.round(seconds * framesPerSecond(rate)) + 0;
}

/** The frame that is showing at a time. A time computed from a frame number gives that number back. */
export function frameAt(seconds: number, rate: FrameRate): number {
  return Math.floor((seconds * rate.numerator) / rate.denominator + 1e-6);
}
