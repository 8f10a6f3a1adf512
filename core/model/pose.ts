import { invertTransform, multiplyTransform, newTransform, TRANSLATION, type Transform } from '../math/transform.ts';
import { TRS_SIZE, type Clip, type Rig, type Track } from './rig.ts';
import { blendTurns, sampleTrack, widthOf } from './tracks.ts';

const WITHIN_NODE = { translation: 0, rotation: 3, scale: 7 };
const AT_REST = [-1, 0, -1, 0, 0];
const IDENTITY = newTransform();

/** `parent` · the translation, quaternion and scale at `n[at]`. `out` is not `parent`. */
export function placeNode(out: Transform, parent: Transform, n: ArrayLike<number>, at = 0): Transform {
  const [x, y, z, w] = [n[at + 3], n[at + 4], n[at + 5], n[at + 6]];
  const [sx, sy, sz] = [n[at + 7], n[at + 8], n[at + 9]];
  for (let row = 0; row < 3; row++) {
    const [a, b, c] = [parent[row], parent[3 + row], parent[6 + row]];
    out[row] = sx * (a * (1 - 2 * (y * y + z * z)) + 2 * (b * (x * y + w * z) + c * (x * z - w * y)));
    out[3 + row] = sy * (b * (1 - 2 * (x * x + z * z)) + 2 * (a * (x * y - w * z) + c * (y * z + w * x)));
    out[6 + row] = sz * (c * (1 - 2 * (x * x + y * y)) + 2 * (a * (x * z + w * y) + b * (y * z - w * x)));
    out[9 + row] = a * n[at] + b * n[at + 1] + c * n[at + 2] + parent[9 + row];
  }
  return out;
}

/** A rig at one moment. It is right-handed, as the rig is. */
export class Pose {
  readonly rig: Rig;
  /** For each node, in the model's space. */
  readonly matrices: Transform[];
  /** For each of the rig's morphs. */
  readonly weights: Float64Array;
  /** For each node, whether it and all above it are visible. */
  readonly shown: boolean[];
  /** Every node's own transform, then the weights, then every node's own visibility. */
  readonly #numbers: Float64Array;
  readonly #rest: Float64Array;
  readonly #fading: Float64Array;
  /** For each node: what leads from its socket to it, and back. */
  readonly #sockets: { toNode: Transform; toSocket: Transform }[];
  #clip: Clip | undefined;
  #time = 0;

  constructor(rig: Rig) {
    const { nodes, morphs, rest } = rig;
    this.rig = rig;
    this.#rest = Float64Array.from([...rest, ...morphs.map((morph) => morph.rest), ...nodes.map((n) => +!n.hidden)]);
    this.#numbers = this.#rest.slice();
    this.#fading = this.#rest.slice();
    this.weights = this.#numbers.subarray(rest.length, rest.length + morphs.length);
    const all = new Float64Array(12 * nodes.length);
    this.matrices = nodes.map((_, node) => all.subarray(12 * node, 12 * node + 12));
    this.shown = nodes.map(() => true);
    this.set(AT_REST);
    this.#sockets = this.matrices.map((matrix) => {
      const toNode = matrix.map((value, at) => (at >= TRANSLATION ? 0 : at % 3 === 1 ? value : -value));
      const toSocket = newTransform();
      return { toNode: invertTransform(toSocket, toNode) ? toNode : IDENTITY, toSocket };
    });
  }

  /** `play` holds what `playAt` writes. `offsets` move nodes within their sockets, and all below them with them. */
  set(play: ArrayLike<number>, offsets?: ReadonlyMap<number, Transform>): this {
    const { nodes, clips } = this.rig;
    const numbers = this.#numbers;
    [this.#clip, this.#time] = [clips[play[0]], play[1]];
    this.#sample(numbers, this.#clip, this.#time);
    if (play[4] > 0) this.#fadeFrom(clips[play[2]], play[3], play[4]);
    const visibility = numbers.length - nodes.length;
    for (let node = 0; node < nodes.length; node++) {
      const { parent } = nodes[node];
      const matrix = placeNode(
        this.matrices[node],
        parent < 0 ? IDENTITY : this.matrices[parent],
        numbers,
        node * TRS_SIZE,
      );
      this.shown[node] = numbers[visibility + node] >= 0.5 && (parent < 0 || this.shown[parent]);
      const offset = offsets?.get(node);
      if (!offset) continue;
      multiplyTransform(matrix, this.socket(matrix, node), offset);
      multiplyTransform(matrix, matrix, this.#sockets[node].toNode);
    }
    return this;
  }

  /**
   * Where something that hangs from a node is. Whatever the node's own axes and scale, at rest its socket is upright,
   * unscaled, and looks with its -Z the way that a model faces, which is +Z.
   */
  socket(out: Transform, node: number): Transform {
    return multiplyTransform(out, this.matrices[node], this.#sockets[node].toSocket);
  }

  /** A geometry cache's points, in `spare` if that fits. Undefined where the clip leaves the node's mesh as it is. */
  points(node: number, spare?: Float32Array): Float32Array | undefined {
    const track = this.#clip?.tracks.find(({ path, target }) => path === 'points' && target === node);
    if (!track) return undefined;
    const points = spare?.length === widthOf(track) ? spare : new Float32Array(widthOf(track));
    sampleTrack(points, 0, track, this.#time);
    return points;
  }

  #placeOf({ path, target }: Track): number {
    if (path === 'points') return -1;
    if (path === 'weight') return this.rig.rest.length + target;
    if (path === 'visible') return this.rig.rest.length + this.weights.length + target;
    return target * TRS_SIZE + WITHIN_NODE[path];
  }

  #sample(numbers: Float64Array, clip: Clip | undefined, time: number): void {
    numbers.set(this.#rest);
    for (const track of clip?.tracks ?? []) {
      const at = this.#placeOf(track);
      if (at >= 0) sampleTrack(numbers, at, track, time);
    }
  }

  #fadeFrom(clip: Clip | undefined, time: number, share: number): void {
    const [numbers, other] = [this.#numbers, this.#fading];
    this.#sample(other, clip, time);
    for (let at = 0; at < numbers.length; at++) {
      if (at >= this.rig.rest.length || at % TRS_SIZE !== WITHIN_NODE.rotation) {
        numbers[at] += (other[at] - numbers[at]) * share;
        continue;
      }
      blendTurns(numbers, at, numbers, at, other, at, share);
      at += 3;
    }
  }
}
