import type { TrackSpec } from '../../../core/devices/tracks.ts';

/** The first two tracks of a tracked device, at 0 and 3 in its values. */
export const POSE_TRACKS: readonly TrackSpec[] = [
  { name: 'XYZ', type: 'vector', min: -5, max: 5, unit: 'm' },
  { name: 'HPB', type: 'rotation', min: -180, max: 180, unit: '°' },
];

/** Larger than any measurement, and small enough to calculate with. */
export function isMeasure(value: number): boolean {
  return Math.abs(value) < 1e12;
}

/** A name that came over the network, fit to be a device's. Empty if nothing is left of it. */
export function tidyName(bytes: Buffer): string {
  return bytes
    .toString('utf8', 0, 200)
    .replace(/[\p{C}\uFFFD]/gu, '')
    .trim()
    .slice(0, 60);
}
