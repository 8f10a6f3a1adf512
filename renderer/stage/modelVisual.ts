import { Group, Mesh, type Box3, type Object3D } from 'three';
import { messageOf } from '../../core/base/errors.ts';
import type { Pose } from '../../core/model/pose.ts';
import { propertyOf, type Item } from '../../core/scene/item.ts';
import { ModelPose, type Evaluated } from '../../core/scene/modelPose.ts';
import { disposeTree } from './dispose.ts';
import { cross, guide, PICTURE_LAYER, prism, rectangle } from './guides.ts';
import { ModelCopy } from './modelCopy.ts';
import type { Borrowed } from './modelStore.ts';
import type { Visual, VisualContext, VisualType } from './visual.ts';

const MISSING = 0xffb454;

/** It stands for part of the set, so cameras see it, unlike other guides. */
function placeholder(): Object3D {
  const box = guide([...prism(rectangle(0.5, 0.5, -0.5), rectangle(0.5, 0.5, 0.5)), ...cross(0.5)], MISSING);
  box.layers.enable(PICTURE_LAYER);
  return box;
}

class ModelVisual implements Visual {
  readonly object = new Group();
  readonly affectsShadows = true;
  readonly loading: Promise<void>;
  failure: string | undefined;
  readonly #borrowed: Borrowed<unknown>[] = [];
  #copy: ModelCopy | undefined;
  #posed: ModelPose | undefined;
  #disposed = false;

  constructor(item: Item, context: VisualContext) {
    this.loading = this.#load(item, context).catch((error: unknown) => {
      this.failure = messageOf(error).replace(/\.$/, '');
      if (!this.#disposed && !this.#copy) this.object.add(placeholder());
    });
  }

  get progress(): number {
    return this.#borrowed[0].progress;
  }

  get pose(): Pose | undefined {
    return this.#posed?.pose;
  }

  meshes(): Mesh[] {
    return this.#posed
      ? []
      : ((this.#copy?.objects.filter((object) => object.constructor === Mesh) as Mesh[] | undefined) ?? []);
  }

  deform(values: ArrayLike<number>, joints: readonly Evaluated[]): boolean {
    if (!this.#posed?.update(values, joints)) return false;
    this.#copy?.show(this.#posed.pose);
    return true;
  }

  box(): Box3 | undefined {
    return this.#copy?.box();
  }

  dispose(): void {
    this.#disposed = true;
    // Geometry and materials are the library's.
    if (!this.#copy) disposeTree(this.object);
    this.object.removeFromParent();
    this.#copy?.dispose();
    for (const borrowed of this.#borrowed) borrowed.release();
  }

  async #load(item: Item, { models, whole }: VisualContext): Promise<void> {
    const own = { asset: String(propertyOf(item, 'Asset')), part: Number(propertyOf(item, 'Part')), kind: 'whole' };
    const { asset, part, kind } = (whole ? undefined : item.standIn) ?? own;
    const geometry = models.library(asset);
    const rigged = item.rig && kind !== 'box' ? models.rig(item.rig.asset) : undefined;
    this.#borrowed.push(geometry, ...(rigged ? [rigged] : []));
    const [library, rig] = await Promise.all([geometry.arrived, rigged?.arrived]);
    const pieces = await library.part(part);
    if (this.#disposed) return;
    this.#copy = new ModelCopy(pieces);
    this.#posed = rig && new ModelPose(item, rig);
    for (const object of this.#copy.objects) this.object.add(object);
    if (library.lostPictures > 0) throw new Error('a picture in its file could not be decoded');
  }
}

export const modelVisual: VisualType = {
  type: 'model',
  create: (item, context) =>
    propertyOf(item, 'Asset') === '' ? { object: placeholder() } : new ModelVisual(item, context),
};
