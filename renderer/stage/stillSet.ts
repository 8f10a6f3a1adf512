import type { Scene } from 'three';
import { Batches } from './batches.ts';
import type { Placed } from './placed.ts';

/** Fewer items than this are not worth a batch. */
const LEAST_ITEMS = 48;
/** An item that was moved is likely to be moved again, so it waits for this many updates. */
const REST_UPDATES = 60;

/** Decides which items batches draw, and keeps those out of the scene, so that they cost a frame nothing. */
export class StillSet {
  readonly #scene: Scene;
  readonly #batches = new Batches();
  readonly #waiting = new Set<Placed>();
  #nextLook = 0;

  constructor(scene: Scene) {
    this.#scene = scene.add(this.#batches.object);
  }

  /** It is drawn by itself from now on, and until it has rested if it is `still`. */
  release(placed: Placed, still: boolean): void {
    for (const mesh of placed.batched.splice(0)) this.#batches.remove(mesh);
    if (!placed.holder.parent) this.#scene.add(placed.holder);
    if (still && placed.holder.visible && placed.visual.meshes) this.#waiting.add(placed);
    else this.#waiting.delete(placed);
    if (placed.changedAt === -Infinity) this.#nextLook = 0;
  }

  gather(update: number): void {
    if (this.#waiting.size < LEAST_ITEMS || update < this.#nextLook) return;
    this.#nextLook = update + REST_UPDATES;
    const rested = [...this.#waiting].filter(({ changedAt }) => update - changedAt >= REST_UPDATES);
    if (rested.length < LEAST_ITEMS) return;
    for (const placed of rested) {
      this.#waiting.delete(placed);
      placed.batched = placed.visual.meshes?.() ?? [];
    }
    this.#batches.add(rested.flatMap(({ batched }) => batched));
    const whole = rested.filter(({ batched, visual: { object } }) => {
      return batched.length === Math.max(1, object.children.length) && batched.every(({ visible }) => !visible);
    });
    // Taking thousands out one by one would search the list for each.
    for (const { holder } of whole) holder.parent = null;
    this.#scene.children = this.#scene.children.filter(({ parent }) => parent !== null);
  }

  dispose(): void {
    this.#batches.dispose();
  }
}
