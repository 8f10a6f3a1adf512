import { clamp, type Vec3 } from '../../../core/math/scalar.ts';

/** A colour whose channels lie closer together than this is a grey. */
const MIN_CHROMA = 0.05;

/** Whole degrees from 0 to 359, or undefined for black, white and grey. */
export function hueOf(red: number, green: number, blue: number): number | undefined {
  const most = Math.max(red, green, blue);
  const chroma = most - Math.min(red, green, blue);
  if (chroma < MIN_CHROMA) return undefined;
  const sixths =
    most === red ? (green - blue) / chroma : most === green ? 2 + (blue - red) / chroma : 4 + (red - green) / chroma;
  return Math.round(60 * sixths + 360) % 360;
}

export function colorOf(hue: number): Vec3 {
  const channel = (peak: number): number => clamp(Math.abs(((hue - peak + 360) % 360) - 180) / 60 - 1, 0, 1);
  return [channel(0), channel(120), channel(240)];
}
