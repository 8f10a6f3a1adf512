import { Box3, Color, Group, Light, Matrix4, Scene, Sphere } from 'three';
import { Signal } from '../../core/base/signal.ts';
import { composeTransform, multiplyTransform, newTransform, type Transform } from '../../core/math/transform.ts';
import type { Project } from '../../core/project/project.ts';
import type { LiveFrame } from '../../core/protocol/messages.ts';
import { typeOf, type Item } from '../../core/scene/item.ts';
import { toThreeMatrix, toThreeRigid } from './axes.ts';
import { disposeTree } from './dispose.ts';
import { BACKGROUND, createGrid, createSky } from './surroundings.ts';
import type { Visual } from './visual.ts';
import { createVisual } from './visuals.ts';

export type Poses = LiveFrame['items'];

/** An item as it is shown now. */
export interface Placed {
  item: Item;
  values: readonly number[];
  /** In our axes. */
  world: Transform;
  /** A child of the scene, whose matrix is `world` in three's axes. */
  holder: Group;
  visual: Visual;
}

interface Entry extends Placed {
  stored: number[];
  /** The last update that placed it. */
  pass: number;
}

/** Each takes a texture unit, of which WebGL promises sixteen. Further lights shine without shadows. */
const MAX_SHADOW_LIGHTS = 8;
const matrix = new Matrix4();

export function storedValues(item: Item): number[] {
  return typeOf(item).channels.map((channel) => item.values[channel.name] ?? channel.default);
}

function sameLook(a: Item, b: Item): boolean {
  return a === b || (a.type === b.type && JSON.stringify(a.properties) === JSON.stringify(b.properties));
}

/** Turns a project's items and their poses into a three scene. It knows of no canvas, clock or engine. */
export class StageScene {
  readonly scene = new Scene();
  /** Set when a caster or a light changes. Whoever draws the shadows clears it. */
  shadowsStale = true;
  /** A model has arrived, and the next update will look different. */
  readonly loaded = new Signal();
  readonly #loading = new Set<Promise<void>>();
  readonly #entries = new Map<string, Entry>();
  readonly #shadowLights = new WeakSet<Light>();
  #items: Project['items'] = {};
  #pass = 0;
  #changed = false;

  constructor() {
    this.scene.background = new Color(BACKGROUND);
    this.scene.environment = createSky();
    this.scene.environmentIntensity = 0.6;
    this.scene.add(createGrid());
  }

  /** Returns whether anything looks different. */
  update(items: Project['items'], poses: Poses): boolean {
    this.#changed = false;
    if (items !== this.#items) this.#adopt(items);
    this.#pass++;
    for (const entry of this.#entries.values()) this.#place(entry, poses);
    if (this.#changed && this.shadowsStale) {
      const casters = this.bounds(
        ({ item, visual }) => item.visible && !visual.rigid && !!visual.affectsShadows,
      ).getBoundingSphere(new Sphere());
      for (const { visual } of this.#entries.values()) visual.fitShadow?.(casters);
    }
    return this.#changed;
  }

  get complete(): boolean {
    return this.#loading.size === 0;
  }

  /** Resolves when the models of the last update have arrived. Update again before drawing. */
  async whenComplete(): Promise<void> {
    await Promise.all(this.#loading);
  }

  find(id: string): Placed | undefined {
    return this.#entries.get(id);
  }

  all(): Placed[] {
    return [...this.#entries.values()];
  }

  /** Whether an item is one of these or hangs from one. */
  within({ item }: Placed, ids: readonly string[]): boolean {
    const parent = item.parent === null ? undefined : this.find(item.parent);
    return ids.includes(item.id) || (!!parent && this.within(parent, ids));
  }

  /** Encloses the chosen items, in three's axes. Empty if there are none. */
  bounds(chosen: (placed: Placed) => boolean): Box3 {
    const box = new Box3();
    for (const entry of this.#entries.values()) if (chosen(entry)) box.expandByObject(entry.holder);
    return box;
  }

  dispose(): void {
    this.scene.environment?.dispose();
    disposeTree(this.scene);
    for (const { visual } of this.#entries.values()) visual.dispose?.();
    this.#entries.clear();
  }

  #adopt(items: Project['items']): void {
    this.#items = items;
    this.#changed = this.shadowsStale = true;
    for (const [id, entry] of this.#entries) {
      if (Object.hasOwn(items, id) && sameLook(entry.item, items[id])) continue;
      disposeTree(entry.holder);
      entry.visual.dispose?.();
      this.#entries.delete(id);
    }
    for (const item of Object.values(items)) {
      const entry = this.#entries.get(item.id) ?? this.#add(item);
      entry.item = item;
      entry.stored = storedValues(item);
      entry.holder.visible = item.visible;
    }
    let count = 0;
    this.scene.traverseVisible((object) => {
      if (!(object instanceof Light)) return;
      if (object.castShadow) this.#shadowLights.add(object);
      object.castShadow = this.#shadowLights.has(object) && count++ < MAX_SHADOW_LIGHTS;
    });
  }

  #add(item: Item): Entry {
    const visual = createVisual(item);
    const holder = new Group().add(visual.object);
    holder.matrixAutoUpdate = false;
    this.scene.add(holder);
    const entry = { item, visual, holder, values: [], stored: [], world: newTransform(), pass: 0 };
    this.#entries.set(item.id, entry);
    const arrival: Promise<void> | undefined = visual.loading?.then(() => {
      if (arrival) this.#loading.delete(arrival);
      // Forgetting its values has it placed again, with its shadows.
      entry.values = [];
      if (this.#entries.has(item.id)) this.loaded.emit();
    });
    if (arrival) this.#loading.add(arrival);
    return entry;
  }

  #place(entry: Entry, poses: Poses): Transform {
    const { item, visual, holder, world } = entry;
    if (entry.pass === this.#pass) return world;
    entry.pass = this.#pass;
    const values = poses[item.id] ?? entry.stored;
    const parent = item.parent === null ? undefined : this.#entries.get(item.parent);
    composeTransform(world, values, item.pivot);
    if (parent) multiplyTransform(world, this.#place(parent, poses), world);
    (visual.rigid ? toThreeRigid : toThreeMatrix)(matrix, world);
    if (matrix.equals(holder.matrix) && values.every((value, index) => value === entry.values[index])) return world;
    entry.values = values;
    visual.update?.(values);
    holder.matrix.copy(matrix);
    holder.updateMatrixWorld(true);
    this.#changed = true;
    if (visual.affectsShadows) this.shadowsStale = true;
    return world;
  }
}
