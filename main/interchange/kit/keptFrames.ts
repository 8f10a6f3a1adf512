import { reduceAngles, reducePositions } from '../../../core/take/reduce.ts';
import type { Shot, ShotNode } from './shot.ts';

/** The indices of the frames that get a position key. */
export function positionKeys({ frames, tolerance }: Shot, { position }: ShotNode): number[] {
  const millimetres = tolerance?.millimetres;
  return millimetres === undefined ? [...frames.keys()] : reducePositions(frames, position, millimetres);
}

/** The indices of the frames that get a rotation key, in a format that blends angles. */
export function angleKeys({ frames, tolerance }: Shot, { angles }: ShotNode): number[] {
  const degrees = tolerance?.degrees;
  return degrees === undefined ? [...frames.keys()] : reduceAngles(frames, angles, degrees);
}
