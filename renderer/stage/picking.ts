import { Line, Raycaster, type PerspectiveCamera, type Vector2 } from 'three';
import { RADIANS } from '../../core/math/scalar.ts';
import { GUIDE_LAYER } from './guides.ts';
import type { StageScene } from './stageScene.ts';

const LINE_REACH_PIXELS = 6;

/** The id of the nearest visible item at `point`, which runs from −1 to 1 across a view `height` pixels high. */
export function pickItem(
  stage: StageScene,
  eye: PerspectiveCamera,
  point: Vector2,
  height: number,
): string | undefined {
  const caster = new Raycaster();
  caster.setFromCamera(point, eye);
  caster.layers.enable(GUIDE_LAYER);
  // three's reach is in metres. Ours is in pixels, so every line is let through and measured here.
  caster.params.Line.threshold = 1e9;
  const reach = (2 * Math.tan((eye.fov / 2) * RADIANS) * LINE_REACH_PIXELS) / height;
  let nearest: { id: string; distance: number } | undefined;
  for (const { item, holder } of stage.all()) {
    if (!holder.visible) continue;
    for (const hit of caster.intersectObject(holder)) {
      const line = hit.object instanceof Line;
      if (line && caster.ray.distanceToPoint(hit.point) > reach * hit.distance) continue;
      // A line that lies on a surface wins over it.
      const distance = hit.distance * (line ? 0.95 : 1);
      if (!nearest || distance < nearest.distance) nearest = { id: item.id, distance };
    }
  }
  return nearest?.id;
}
