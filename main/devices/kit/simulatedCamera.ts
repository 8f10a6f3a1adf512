import { handheldPose } from './handheld.ts';

/** A tracker's origin is on the floor, this many metres below the camera. */
const HEIGHT = 1.5;

/** A hand-held camera with a slow zoom: `XYZ` and `HPB`, then focal length, focus and f-stop. */
export function simulatedCamera(time: number): { pose: number[]; lens: number[] } {
  const { position, hpb } = handheldPose(time);
  const [x, y, z] = position;
  return { pose: [x, y + HEIGHT, z, ...hpb], lens: [32 - 8 * Math.cos(time / 3), 3.5 - z, 2.8] };
}
