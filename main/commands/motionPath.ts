import type { Vec3 } from '../../core/math/scalar.ts';
import type { Project } from '../../core/project/project.ts';
import type { Item } from '../../core/scene/item.ts';
import type { Stage } from '../../core/scene/stage.ts';
import { frameToSeconds } from '../../core/time/frameRate.ts';

const MAX_PATH_POINTS = 1000;

/** An item's world positions over the timeline's range. */
export function motionPath({ scene }: Project, stage: Stage, { id }: Item): { frames: number[]; points: Vec3[] } {
  const { firstFrame, lastFrame, frameRate } = scene;
  const length = Math.min(MAX_PATH_POINTS, lastFrame - firstFrame + 1);
  const frames = Array.from(
    { length },
    (_, index) => firstFrame + Math.round((index * (lastFrame - firstFrame)) / (length - 1)),
  );
  const point = new Float64Array(3);
  return {
    frames,
    points: frames.map((frame) => [...stage.position(point, id, frameToSeconds(frame, frameRate))] as Vec3),
  };
}
