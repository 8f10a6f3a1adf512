import type { MeshPart } from './model.ts';
import { byVertex } from './polygons.ts';

/** A weight that is left out counts as lost from this share on. */
const NOTICEABLE = 0.01;

/** Which joints move each point of a mesh. It keeps the four strongest, which is what is drawn. */
export class Influences {
  readonly #joints: Uint16Array;
  readonly #weights: Float32Array;
  #lost = false;

  constructor(points: number) {
    this.#joints = new Uint16Array(4 * points);
    this.#weights = new Float32Array(4 * points);
  }

  /** `joint` is a place in the skin's list. */
  add(point: number, joint: number, weight: number): void {
    const weights = this.#weights;
    if (!(weight > 0 && 4 * point < weights.length && point >= 0)) return;
    let weakest = 4 * point;
    for (let at = weakest + 1; at < 4 * point + 4; at++) if (weights[at] < weights[weakest]) weakest = at;
    this.#lost ||= Math.min(weight, weights[weakest]) >= NOTICEABLE;
    if (weight > weights[weakest]) [this.#joints[weakest], weights[weakest]] = [joint, weight];
  }

  /** For vertices that are these points. One that nothing moves follows the joint that `unmoved` gives. */
  of(
    points: ArrayLike<number>,
    unmoved: () => number,
    note: (text: string) => void,
  ): Pick<MeshPart, 'joints' | 'weights'> {
    if (this.#lost) note('Points that more than four joints move follow the four strongest.');
    this.#lost = false;
    const joints = Uint16Array.from(byVertex(points, this.#joints, 4));
    const weights = byVertex(points, this.#weights, 4);
    for (let at = 0; at < weights.length; at += 4) {
      const sum = weights[at] + weights[at + 1] + weights[at + 2] + weights[at + 3];
      if (sum === 0) [joints[at], weights[at]] = [unmoved(), 1];
      else for (let part = 0; part < 4; part++) weights[at + part] /= sum;
    }
    return { joints, weights };
  }
}
