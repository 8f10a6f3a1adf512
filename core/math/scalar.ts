export const RADIANS = Math.PI / 180;
export const DEGREES = 180 / Math.PI;

export type Vec3 = [number, number, number];

/** Any writable run of numbers. Functions on the evaluation path take one with an offset and allocate nothing. */
export type Numbers = Float64Array | number[];

export function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}

/** The angle equivalent to `degrees` that lies nearest to `reference`. */
export function unwrapAngle(degrees: number, reference: number): number {
  return degrees + 360 * Math.round((reference - degrees) / 360);
}
