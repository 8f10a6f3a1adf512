import type { Box3, Color, Mesh, Object3D, Sphere } from 'three';
import type { Pose } from '../../core/model/pose.ts';
import { channelIndex, propertyOf, type Item } from '../../core/scene/item.ts';
import type { Evaluated } from '../../core/scene/modelPose.ts';
import type { ModelStore } from './modelStore.ts';

/** What stands for one item, in three's axes and the item's own space. The scene places it and disposes of it. */
export interface Visual {
  object: Object3D;
  /** Takes no scale from the item or its parents. */
  rigid?: boolean;
  /** Shadows are drawn again when it changes. */
  affectsShadows?: boolean;
  /** A floor or a wall: left out when framing the stage. */
  backdrop?: boolean;
  /** Resolves once `object` is complete. It never rejects. */
  loading?: Promise<void>;
  /** How far its bytes have come, from 0 to 1. */
  readonly progress?: number;
  /** Why it is not shown as it should be. */
  readonly failure?: string;
  /** Of a model with a rig. */
  readonly pose?: Pose;
  /** Takes `object` out of the scene and frees what it holds. Without this, all in `object` is freed. */
  dispose?(): void;
  /** Those that never change shape, and so can be drawn together with others. */
  meshes?(): Mesh[];
  /** Encloses it as it is now, in its own space. Left out, its objects' own bounds do. */
  box?(): Box3 | undefined;
  /** Poses it from its values and those of its joints' items. Says whether that changed anything. */
  deform?(values: ArrayLike<number>, joints: readonly Evaluated[]): boolean;
  /** Shows the item's channels, in its type's order. */
  update?(values: ArrayLike<number>): void;
  /** Called once all is placed, with the part of the world that casts shadows. */
  fitShadow?(casters: Sphere): void;
}

export interface VisualContext {
  models: ModelStore;
  /** Stand-ins are passed over. */
  whole: boolean;
}

export interface VisualType {
  type: string;
  /** Called again when the item's properties change. */
  create(item: Item, context: VisualContext): Visual;
}

export function numberProperty(item: Item, name: string): number {
  return Number(propertyOf(item, name));
}

/** Our colours are linear, as are three's. */
export function readColor(out: Color, item: Item, values: ArrayLike<number>): Color {
  const red = channelIndex(item, 'Color.R');
  return out.setRGB(values[red], values[red + 1], values[red + 2]);
}
