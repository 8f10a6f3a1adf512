import { Group, type Object3D } from 'three';
import { propertyOf } from '../../core/scene/item.ts';
import { cross, guide, PICTURE_LAYER, prism, rectangle } from './guides.ts';
import { borrowModel } from './modelAssets.ts';
import type { VisualType } from './visual.ts';

const MISSING = 0xffb454;

/** It stands for part of the set, so cameras see it, unlike other guides. */
function placeholder(): Object3D {
  const box = guide([...prism(rectangle(0.5, 0.5, -0.5), rectangle(0.5, 0.5, 0.5)), ...cross(0.5)], MISSING);
  box.layers.enable(PICTURE_LAYER);
  return box;
}

/** An asset is in three's axes already. */
export const modelVisual: VisualType = {
  type: 'model',
  create(item) {
    const asset = String(propertyOf(item, 'Asset'));
    if (asset === '') return { object: placeholder() };
    const object = new Group();
    const borrowed = borrowModel(asset);
    return {
      object,
      affectsShadows: true,
      loading: borrowed.copy.catch(placeholder).then((shown) => void object.add(shown)),
      dispose: () => borrowed.release(),
    };
  },
};
