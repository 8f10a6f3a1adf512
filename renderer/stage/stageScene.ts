import { Box3, Color, Light, Scene, Sphere } from 'three';
import { Signal, type Dispose } from '../../core/base/signal.ts';
import type { Project } from '../../core/project/project.ts';
import type { LiveFrame } from '../../core/protocol/messages.ts';
import type { Item } from '../../core/scene/item.ts';
import { disposeTree } from './dispose.ts';
import { windowModels } from './modelStore.ts';
import { storedValues, withAllBelow, Placed } from './placed.ts';
import { StillSet } from './stillSet.ts';
import { BACKGROUND, createGrid, createSky, WorkLight } from './surroundings.ts';
import type { VisualContext } from './visual.ts';
import { createVisual } from './visuals.ts';

export type Poses = LiveFrame['items'];

export interface Loading {
  /** How many models have yet to arrive, and how far all that were asked for with them are, from 0 to 1. */
  waiting: number;
  progress: number;
  failed: { name: string; cause: string }[];
}

/** Each takes a texture unit, of which WebGL promises sixteen. Further lights shine without shadows. */
const MAX_SHADOW_LIGHTS = 8;

function sameLook(a: Item, b: Item): boolean {
  const look = ({ type, properties, rig, standIn }: Item): string => JSON.stringify([type, properties, rig, standIn]);
  return a === b || look(a) === look(b);
}

const castsShadow = ({ holder, visual }: Placed): boolean => holder.visible && !visual.rigid && !!visual.affectsShadows;

/**
 * Turns a project's items and their poses into a three scene. It knows of no canvas, clock or engine. An update costs what
 * moves, and not what stands still.
 */
export class StageScene {
  readonly scene = new Scene();
  /** Set when a caster or a light changes. Whoever draws the shadows clears it. */
  shadowsStale = true;
  /** Whether a stage with no lights is lit all the same, from the next update on. */
  workLight = false;
  /** Whether a camera has anything to see. */
  hasSet = false;
  /** Those with a target. */
  aiming: Placed[] = [];
  /** A model has arrived or come nearer to that, and the next update may look different. */
  readonly loaded = new Signal();
  readonly #context: VisualContext;
  readonly #entries = new Map<string, Placed>();
  readonly #loading = new Set<Placed>();
  readonly #still = new StillSet(this.scene);
  readonly #workLight = new WorkLight(this.scene);
  readonly #shadowLights = new WeakSet<Light>();
  readonly #stopListening: Dispose;
  #items: Project['items'] = {};
  #lights: Placed[] = [];
  /** The ids that the last poses had, and those items with all that they carry. */
  #posed: string[] | undefined;
  #moving = new Set<Placed>();
  /** To be placed once more, although no pose moves them. */
  #stale = new Set<Placed>();
  #stillCasters: Box3 | undefined;
  #asked = 0;
  #updates = 0;
  #changed = false;

  constructor({ models = windowModels, whole = false }: Partial<VisualContext> = {}) {
    this.#context = { models, whole };
    this.#stopListening = models.progressed.on(() => this.#loading.size > 0 && this.loaded.emit());
    this.scene.background = new Color(BACKGROUND);
    this.scene.environment = createSky();
    this.scene.add(createGrid());
    // Each holder is brought up to date when it moves.
    this.scene.updateMatrixWorld(true);
    this.scene.matrixWorldAutoUpdate = false;
  }

  /** Returns whether anything looks different. */
  update(items: Project['items'], poses: Poses): boolean {
    this.#changed = false;
    this.#updates++;
    if (items !== this.#items) this.#adopt(items);
    this.#follow(Object.keys(poses));
    for (const placed of withAllBelow(this.#stale)) this.#place(placed, poses);
    this.#stale = new Set();
    for (const placed of this.#moving) this.#place(placed, poses);
    if (this.complete) this.#still.gather(this.#updates);
    this.#changed = this.#workLight.turn(this.workLight && this.#lights.length === 0) || this.#changed;
    if (this.#changed && this.shadowsStale) this.#fitShadows();
    return this.#changed;
  }

  get complete(): boolean {
    return this.#loading.size === 0;
  }

  get loading(): Loading {
    const waiting = this.#loading.size;
    const coming = [...this.#loading].reduce((sum, { visual }) => sum + 0.9 * (visual.progress ?? 0), 0);
    const failed = this.all().flatMap(({ item, visual }) =>
      visual.failure ? { name: item.name, cause: visual.failure } : [],
    );
    return { waiting, progress: waiting > 0 ? (this.#asked - waiting + coming) / this.#asked : 1, failed };
  }

  /** Resolves when the models of the last update have arrived or failed to. Update again before drawing. */
  async whenComplete(): Promise<void> {
    await Promise.all([...this.#loading].flatMap(({ visual }) => visual.loading ?? []));
  }

  /** Asks again for the models that failed, at the next update. */
  retry(): void {
    for (const placed of this.all()) if (placed.visual.failure) this.#remove(placed);
    this.#items = {};
  }

  find(id: string): Placed | undefined {
    return this.#entries.get(id);
  }

  all(): Placed[] {
    return [...this.#entries.values()];
  }

  /** These items and all that hangs from them. */
  family(ids: readonly string[]): Set<Placed> {
    return withAllBelow(ids.flatMap((id) => this.find(id) ?? []));
  }

  /** Encloses the chosen items, in three's axes. Empty if there are none. */
  bounds(chosen: (placed: Placed) => boolean): Box3 {
    const box = new Box3();
    for (const placed of this.#entries.values()) if (chosen(placed)) box.union(placed.box);
    return box;
  }

  dispose(): void {
    this.#stopListening();
    this.#still.dispose();
    for (const placed of this.#entries.values()) placed.dispose();
    this.#entries.clear();
    this.#loading.clear();
    this.scene.environment?.dispose();
    disposeTree(this.scene);
  }

  #adopt(items: Project['items']): void {
    this.#items = items;
    this.#changed = this.shadowsStale = true;
    for (const [id, placed] of this.#entries)
      if (!Object.hasOwn(items, id) || !sameLook(placed.item, items[id])) this.#remove(placed);
    for (const item of Object.values(items)) {
      const placed = this.#entries.get(item.id) ?? this.#add(item);
      if (placed.item === item) continue;
      placed.item = item;
      placed.stored = storedValues(item);
      this.#stale.add(placed);
    }
    const all = this.all();
    for (const placed of all) {
      const parent = this.#entries.get(placed.item.parent ?? '');
      if (parent === placed.parent) continue;
      placed.parent?.children.delete(placed);
      parent?.children.add(placed);
      placed.parent = parent;
      this.#stale.add(placed);
    }
    this.#posed = undefined;
    this.#lights = all.filter(({ item }) => item.type === 'light' && item.visible);
    this.aiming = all.filter(({ item }) => item.target !== null);
    this.hasSet = all.some(({ item }) => item.type === 'mesh' || (item.type === 'model' && item.properties.Asset));
    let count = 0;
    for (const { holder } of this.#lights) {
      holder.traverse((object) => {
        if (!(object instanceof Light)) return;
        if (object.castShadow) this.#shadowLights.add(object);
        object.castShadow = this.#shadowLights.has(object) && count++ < MAX_SHADOW_LIGHTS;
      });
    }
  }

  #add(item: Item): Placed {
    const placed = new Placed(item, createVisual(item, this.#context));
    this.#entries.set(item.id, placed);
    this.#stale.add(placed);
    if (!placed.visual.loading) return placed;
    this.#asked = (this.complete ? 0 : this.#asked) + 1;
    this.#loading.add(placed);
    void placed.visual.loading.then(() => {
      if (!this.#loading.delete(placed)) return;
      // Forgetting its values has it placed again, with its shadows.
      placed.values = [];
      this.#stale.add(placed);
      this.loaded.emit();
    });
    return placed;
  }

  #remove(placed: Placed): void {
    this.#still.release(placed, false);
    placed.parent?.children.delete(placed);
    // Its model no longer has it to bend a joint.
    if (placed.item.type === 'joint' && placed.parent && this.#entries.get(placed.parent.item.id) === placed.parent)
      this.#stale.add(placed.parent);
    for (const set of [this.#loading, this.#stale, this.#moving]) set.delete(placed);
    this.#entries.delete(placed.item.id);
    this.#stillCasters = undefined;
    placed.dispose();
  }

  #follow(posed: string[]): void {
    if (posed.length === this.#posed?.length && posed.every((id, at) => id === this.#posed?.[at])) return;
    const before = this.#moving;
    const bent = posed.flatMap((id) =>
      this.find(id)?.item.type === 'joint' ? (this.find(id)?.item.parent ?? []) : [],
    );
    this.#posed = posed;
    this.#moving = this.family([...posed, ...bent]);
    for (const placed of [...before, ...this.#moving]) {
      if (before.has(placed) && this.#moving.has(placed)) continue;
      this.#stale.add(placed);
      this.#stillCasters = undefined;
      this.#still.release(placed, !this.#moving.has(placed));
    }
  }

  #place(placed: Placed, poses: Poses): void {
    if (placed.placedAt === this.#updates) return;
    const { item, parent, visual } = placed;
    placed.placedAt = this.#updates;
    if (parent) this.#place(parent, poses);
    const valuesOf = (of: Placed): number[] => poses[of.item.id] ?? of.stored;
    const joints = item.rig ? [...placed.children].filter((child) => child.item.type === 'joint') : [];
    const first = placed.values.length === 0;
    if (
      !placed.place(
        valuesOf(placed),
        joints.map((joint) => ({ item: joint.item, values: valuesOf(joint) })),
      )
    )
      return;
    const still = !this.#moving.has(placed);
    if (!first) placed.changedAt = this.#updates;
    if (still || first) this.#still.release(placed, still);
    if (still && visual.affectsShadows) this.#stillCasters = undefined;
    this.#changed = true;
    if (visual.affectsShadows) this.shadowsStale = true;
  }

  #fitShadows(): void {
    const lights = this.#lights.filter(({ visual }) => visual.affectsShadows);
    if (lights.length === 0) return;
    this.#stillCasters ??= this.bounds((placed) => castsShadow(placed) && !this.#moving.has(placed));
    const box = this.#stillCasters.clone();
    for (const placed of this.#moving) if (castsShadow(placed)) box.union(placed.box);
    const casters = box.getBoundingSphere(new Sphere());
    for (const { visual, holder } of lights) {
      visual.fitShadow?.(casters);
      holder.updateMatrixWorld(true);
    }
  }
}
