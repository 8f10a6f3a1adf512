import { Registry } from '../../core/base/registry.ts';
import type { Item } from '../../core/scene/item.ts';
import { cameraVisual } from './cameraVisual.ts';
import { cross, guide } from './guides.ts';
import { lightVisual } from './lightVisual.ts';
import { meshVisual } from './meshVisual.ts';
import { modelVisual } from './modelVisual.ts';
import type { Visual, VisualType } from './visual.ts';

const nullVisual: VisualType = { type: 'null', create: () => ({ object: guide(cross(0.2), 0x8fb8ff, 0.8) }) };

const visualTypes = new Registry<VisualType>('visual', (entry) => entry.type, [
  nullVisual,
  cameraVisual,
  lightVisual,
  meshVisual,
  modelVisual,
]);

/** An item of an unknown type is drawn as a null. */
export function createVisual(item: Item): Visual {
  return (visualTypes.find(item.type) ?? nullVisual).create(item);
}
