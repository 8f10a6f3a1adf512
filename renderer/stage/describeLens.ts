import type { Item } from '../../core/scene/item.ts';
import { lensOf } from '../../core/scene/lens.ts';
import { storedValues } from './placed.ts';
import type { Poses } from './stageScene.ts';

export function describeLens(camera: Item, poses: Poses): string {
  const { focalLength, fStop, focusDistance } = lensOf(camera, poses[camera.id] ?? storedValues(camera));
  return `${focalLength.toFixed(1)} mm · f/${Number(fStop.toFixed(1))} · ${focusDistance.toFixed(2)} m`;
}
