import type { Color, Object3D, Sphere } from 'three';
import { channelIndex, propertyOf, type Item } from '../../core/scene/item.ts';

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
  /** Releases what it holds besides `object`. */
  dispose?(): void;
  /** Shows the item's channels, in its type's order. */
  update?(values: ArrayLike<number>): void;
  /** Called once all is placed, with the part of the world that casts shadows. */
  fitShadow?(casters: Sphere): void;
}

export interface VisualType {
  type: string;
  /** Called again when the item's properties change. */
  create(item: Item): Visual;
}

export function numberProperty(item: Item, name: string): number {
  return Number(propertyOf(item, name));
}

/** Our colours are linear, as are three's. */
export function readColor(out: Color, item: Item, values: ArrayLike<number>): Color {
  const red = channelIndex(item, 'Color.R');
  return out.setRGB(values[red], values[red + 1], values[red + 2]);
}
