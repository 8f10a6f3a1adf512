/** A file's models as a tree, with where each is in any take. */
import { Matrix4 } from 'three';
import { UserError } from '../../../core/base/errors.ts';
import type { ImportContext } from '../kit/importer.ts';
import { checkLimit, MAX_ITEMS } from '../kit/validate.ts';
import type { Take, Track } from './animation.ts';
import type { FbxObject } from './document.ts';
import { MAX_DEPTH } from './record.ts';
import { motionOf, type Motion } from './transforms.ts';

/** Turn a camera that faces +X, and a light that faces -Y, to face -Z. */
const CAMERA_FACING = new Matrix4().set(0, 0, -1, 0, 0, 1, 0, 0, 1, 0, 0, 0, 0, 0, 0, 1);
const LIGHT_FACING = new Matrix4().set(1, 0, 0, 0, 0, 0, 1, 0, 0, -1, 0, 0, 0, 0, 0, 1);
const NO_TURN = new Matrix4();

export class Placed {
  readonly model: FbxObject;
  readonly parent: Placed | undefined;
  readonly children: Placed[] = [];
  /** It has at most one of these. */
  readonly camera: FbxObject | undefined;
  readonly light: FbxObject | undefined;
  readonly mesh: FbxObject | undefined;
  /** From its parent's axes in the file, or the file's own, to those that the parent has here. */
  readonly #outer: Matrix4;
  readonly #facing: Matrix4;
  readonly #motions = new Map<Take, Motion>();
  /** Shared by the takes that touch neither it nor anything above it, which in a file of many takes is most. */
  #still: Motion | undefined;

  constructor(model: FbxObject, parent: Placed | undefined, axes: Matrix4) {
    const attributes = model.sources('NodeAttribute');
    this.model = model;
    this.parent = parent;
    this.camera = attributes.find(({ subtype }) => subtype === 'Camera' || subtype === 'CameraStereo');
    this.light = this.camera ? undefined : attributes.find(({ subtype }) => subtype === 'Light');
    this.mesh = this.standsAlone ? undefined : model.sources('Geometry').find(({ subtype }) => subtype === 'Mesh');
    this.#outer = parent ? parent.#facing.clone().transpose() : axes;
    this.#facing = this.camera ? CAMERA_FACING : this.light ? LIGHT_FACING : NO_TURN;
    parent?.children.push(this);
  }

  get standsAlone(): boolean {
    return (this.camera ?? this.light) !== undefined;
  }

  /** All above it from the top down, and then itself. */
  get lineage(): Placed[] {
    return [...(this.parent?.lineage ?? []), this];
  }

  motion(take: Take): Motion {
    const known = this.#motions.get(take);
    if (known) return known;
    const above = this.parent?.motion(take);
    if (!take.touches(this.model) && (!this.parent || above === this.parent.#still))
      return (this.#still ??= motionOf(this.model, above, take));
    const motion = motionOf(this.model, above, take);
    this.#motions.set(take, motion);
    return motion;
  }

  moves(take: Take): boolean {
    return this.motion(take).tracks.some(({ curves }) => curves.length > 0);
  }

  local(take: Take, time: number): Matrix4 {
    return this.motion(take).matrixAt(time).premultiply(this.#outer).multiply(this.#facing);
  }

  world(take: Take, time: number): Matrix4 {
    return this.lineage.reduce((world, placed) => world.multiply(placed.local(take, time)), new Matrix4());
  }

  /** 0 or 1, with what it inherits. */
  visibility(take: Take): Track {
    const own = take.track(this.model, 'Visibility', 1);
    const above = this.model.number('Visibility Inheritance', 1) ? this.parent?.visibility(take) : undefined;
    return {
      curves: [...own.curves, ...(above?.curves ?? [])],
      at: (time) => [own.at(time)[0] > 0 ? (above?.at(time)[0] ?? 1) : 0],
    };
  }
}

/** Parents come first. `axes` is from `axesOf`. */
export function placeModels(objects: FbxObject[], axes: Matrix4, note: ImportContext['note']): Map<FbxObject, Placed> {
  const models = objects.filter(({ kind }) => kind === 'Model');
  checkLimit(models.length, MAX_ITEMS, 'items');
  const all = new Map<FbxObject, Placed>();
  const add = (model: FbxObject, parent: Placed | undefined, depth: number): void => {
    if (all.has(model)) return note('Items with several parents were kept under the first.');
    checkLimit(depth, MAX_DEPTH, 'levels of parents');
    const placed = new Placed(model, parent, axes);
    all.set(model, placed);
    for (const child of model.sources('Model')) add(child, placed, depth + 1);
  };
  const children = new Set(models.flatMap((model) => model.sources('Model')));
  for (const model of models) if (!children.has(model)) add(model, undefined, 0);
  if (all.size < models.length) throw new UserError('some of its items are their own parents');
  return all;
}
