import type { Bounds } from '../../../core/commands/models.ts';
import type { Transform } from '../../../core/math/transform.ts';
import type { Pose } from '../../../core/model/pose.ts';
import { unitShape } from '../../../core/model/shapes.ts';
import { propertyOf, type Item } from '../../../core/scene/item.ts';
import { ModelPose, type Evaluated } from '../../../core/scene/modelPose.ts';
import type { ModelNode } from '../kit/model.ts';
import { Measure, restPose } from './measure.ts';
import type { StoredModels } from './storedModels.ts';

/** A model or a mesh at one moment. */
export interface Solid extends Evaluated {
  world: Transform;
  joints: Evaluated[];
}

function shapeNodes(item: Item): ModelNode[] {
  const { attributes, index } = unitShape(String(propertyOf(item, 'Shape')));
  const size = ['Width', 'Height', 'Depth'].map((side) => Number(propertyOf(item, side)));
  const part = { positions: attributes.position.array as Float32Array, indices: Uint32Array.from(index?.array ?? []) };
  return [
    {
      name: item.name,
      rest: [0, 0, 0, 0, 0, 0, 1, ...size],
      parts: [{ ...part, material: { name: '', color: [1, 1, 1] } }],
    },
  ];
}

export async function boundsOf(
  solids: Solid[],
  models: StoredModels,
  progress: (done: number) => void,
): Promise<Bounds> {
  const measure = new Measure();
  for (const [index, { item, values, world, joints }] of solids.entries()) {
    const nodes = item.type === 'model' ? await models.nodesOf(item) : shapeNodes(item);
    const rig = models.rigOf(item);
    const posed = rig && new ModelPose(item, rig);
    posed?.update(values, joints);
    const pose: Pose = posed?.pose ?? restPose(nodes);
    measure.add(nodes, pose, world);
    progress(index / solids.length);
  }
  return measure.bounds;
}
