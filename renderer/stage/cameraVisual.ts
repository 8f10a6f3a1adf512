import { Group } from 'three';
import type { Vec3 } from '../../core/math/scalar.ts';
import { lensOf } from '../../core/scene/lens.ts';
import { circle, guide, loop, prism, rectangle } from './guides.ts';
import type { VisualType } from './visual.ts';

const COLOR = 0x6fe0a0;
/** Metres from the camera to a corner of the drawn frustum, whatever the lens. */
const FRUSTUM_REACH = 1.8;

export const cameraVisual: VisualType = {
  type: 'camera',
  create(item) {
    const box = prism(rectangle(0.11, 0.14, 0.56), rectangle(0.11, 0.14, 0.16));
    const body = guide([...box, ...prism(circle(0.06, 0.16, 8), circle(0.09, 0, 8))], COLOR);
    const top: Vec3[] = [
      [-0.2, 1.08, -1],
      [0.2, 1.08, -1],
      [0, 1.4, -1],
    ];
    const frustum = guide([...prism(rectangle(0, 0, 0), rectangle(1, 1, -1)), ...loop(top)], COLOR, 0.7);
    frustum.matrixAutoUpdate = false;
    return {
      object: new Group().add(body, frustum),
      rigid: true,
      update(values) {
        const { aspect, zoomFactor, shift } = lensOf(item, values);
        const { x, y, z } = frustum.scale.set(aspect, 1, zoomFactor).setLength(FRUSTUM_REACH);
        frustum.matrix.set(x, 0, -2 * shift[0] * x, 0, 0, y, -2 * shift[1] * x, 0, 0, 0, z, 0, 0, 0, 0, 1);
      },
    };
  },
};
