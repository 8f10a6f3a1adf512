import { Line, Raycaster, Vector3, type PerspectiveCamera, type Vector2 } from 'three';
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
  caster.params.Points.threshold = 0.01;
  const reach = (2 * Math.tan((eye.fov / 2) * RADIANS) * LINE_REACH_PIXELS) / height;
  let nearest: { id: string; distance: number } | undefined;
  const entry = new Vector3();
  // Nearest first, so that most triangles are never looked at. Lines reach beyond their boxes.
  const candidates = stage.all().flatMap((placed) => {
    if (!placed.holder.visible) return [];
    if (!placed.visual.meshes || placed.visual.failure || placed.box.containsPoint(caster.ray.origin))
      return { placed, from: 0 };
    return caster.ray.intersectBox(placed.box, entry) ? { placed, from: entry.distanceTo(caster.ray.origin) } : [];
  });
  for (const { placed, from } of candidates.sort((a, b) => a.from - b.from)) {
    if (nearest && nearest.distance < from) break;
    const { item, holder, visual } = placed;
    for (const hit of caster.intersectObject(holder)) {
      if (visual.pose && !hit.object.visible) continue;
      const line = hit.object instanceof Line;
      if (line && caster.ray.distanceToPoint(hit.point) > reach * hit.distance) continue;
      // A line that lies on a surface wins over it.
      const distance = hit.distance * (line ? 0.95 : 1);
      if (!nearest || distance < nearest.distance) nearest = { id: item.id, distance };
    }
  }
  return nearest?.id;
}
