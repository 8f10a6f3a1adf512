import { clamp } from '../../../core/math/scalar.ts';

const LONGER_SIDE = 1920;

/** A camera's properties, for a sensor of these sides that lies so far right of and above the lens's axis. All in one unit. */
export function filmBack(width: number, height: number, [right, up]: number[]): Record<string, number> {
  const aspect = clamp(width / height || 1, 0.1, 10);
  return {
    FrameWidth: Math.round(LONGER_SIDE * Math.min(1, aspect)),
    FrameHeight: Math.round(LONGER_SIDE / Math.max(1, aspect)),
    ...((right !== 0 || up !== 0) && { ShiftX: right / width, ShiftY: up / width }),
  };
}
