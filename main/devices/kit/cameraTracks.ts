import type { TrackSpec } from '../../../core/devices/tracks.ts';

/** What every camera tracker starts its tracks with. */
export const CAMERA_TRACKS: readonly TrackSpec[] = [
  { name: 'XYZ', type: 'vector', min: -10, max: 10, unit: 'm' },
  { name: 'HPB', type: 'rotation', min: -180, max: 180, unit: '°' },
  { name: 'FocalLength', type: 'scalar', min: 0, max: 200, unit: 'mm' },
  { name: 'FocusDistance', type: 'scalar', min: 0, max: 30, unit: 'm' },
  { name: 'FStop', type: 'scalar', min: 0, max: 22 },
];

/** Where their values start, and where those of further tracks do. */
export const CameraAt = { xyz: 0, hpb: 3, lens: 6, end: 9 } as const;

/** A new camera's focal length, focus and f-stop. */
const USUAL_LENS = [24, 5, 4];

/** A value that is absent or zero keeps the last, or the usual one: a tracker without a lens must not blind the camera. */
export function writeLens(values: Float64Array, lens: readonly (number | undefined)[]): void {
  USUAL_LENS.forEach((usual, index) => {
    const at = CameraAt.lens + index;
    values[at] = lens[index] || values[at] || usual;
  });
}
