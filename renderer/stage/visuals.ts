import { Registry } from '../../core/base/registry.ts';
import type { Item } from '../../core/scene/item.ts';
import { cameraVisual } from './cameraVisual.ts';
import { cross, guide } from './guides.ts';
import { lightVisual } from './lightVisual.ts';
import { meshVisual } from './meshVisual.ts';
import { modelVisual } from './modelVisual.ts';
import type { Visual, VisualContext, VisualType } from './visual.ts';

const nullVisual: VisualType = { type: 'null', create: () => ({ object: guide(cross(0.2), 0x8fb8ff, 0.8) }) };

const visualTypes = new Registry<VisualType>('visual', (entry) => entry.type, [
  nullVisual,
  { type: 'joint', create: () => ({ object: guide(cross(0.06), 0x8fb8ff, 0.8), rigid: true }) },
  cameraVisual,
  lightVisual,
  meshVisual,
  modelVisual,
]);

/** An item of an unknown type is drawn as a null. */
export function createVisual(item: Item, context: VisualContext): Visual {
  return (visualTypes.find(item.type) ?? nullVisual).create(item, context);
}
