/**
 * After its channels, the evaluated values of a model with a rig say what plays, and those of a joint's item hold its
 * socket in the model's space. So a list of values is all that anything needs in order to draw a moment.
 */
import { nameKey } from '../base/names.ts';
import { composeTransform, mirrorTransform, newTransform, type Transform } from '../math/transform.ts';
import { Pose } from '../model/pose.ts';
import type { Rig } from '../model/rig.ts';
import { PLAY_SIZE } from '../model/strips.ts';
import { propertyOf, typeOf, type Item } from './item.ts';
import { MORPH_PREFIX, MOTION_CHANNELS } from './itemTypes.ts';

export const SOCKET_AT = MOTION_CHANNELS.length;

/** How many numbers follow an item's channels. */
export function derivedSize({ type, rig }: Item): number {
  return type === 'joint' ? 12 : type === 'model' && rig ? PLAY_SIZE : 0;
}

/** The socket in the values of a joint's item. Undefined for other items, and for values that are only stored ones. */
export function socketIn(out: Transform, item: Item, values: ArrayLike<number>): Transform | undefined {
  if (item.type !== 'joint' || values.length < SOCKET_AT + out.length) return undefined;
  for (let at = 0; at < out.length; at++) out[at] = values[SOCKET_AT + at];
  return out;
}

/** An item with its evaluated values. */
export interface Evaluated {
  item: Item;
  values: ArrayLike<number>;
}

/** A model's pose, from its item's values and those of its joints' items. */
export class ModelPose {
  readonly pose: Pose;
  readonly #nodes: Map<string, number>;
  readonly #playAt: number;
  /** For each of the rig's morphs, the channel that is added to it, or -1. */
  readonly #morphChannels: number[];
  readonly #offsets = new Map<number, Transform>();
  /** All the numbers that the pose was made from. */
  #from: number[] = [];

  constructor(model: Item, rig: Rig) {
    const { channels } = typeOf(model);
    const places = new Map(channels.map(({ name }, index) => [nameKey(name), index]));
    this.pose = new Pose(rig);
    this.#nodes = new Map(rig.nodes.map(({ name }, index) => [name, index]));
    this.#playAt = channels.length;
    this.#morphChannels = rig.morphs.map(({ name }) => places.get(nameKey(MORPH_PREFIX + name)) ?? -1);
  }

  /** The node that a joint's item follows, if the model still has it. */
  nodeOf(joint: Item): number | undefined {
    return this.#nodes.get(String(propertyOf(joint, 'Joint')));
  }

  /** Says whether the pose has changed. */
  update(values: ArrayLike<number>, joints: readonly Evaluated[]): boolean {
    const play = Array.from({ length: PLAY_SIZE }, (_, at) => values[this.#playAt + at] ?? -1);
    const added = this.#morphChannels.map((channel) => values[channel] ?? 0);
    const from = [...play, ...added];
    this.#offsets.clear();
    for (const joint of joints) {
      const node = this.nodeOf(joint.item);
      if (node === undefined) continue;
      const offset = composeTransform(newTransform(), joint.values, joint.item.pivot);
      this.#offsets.set(node, mirrorTransform(offset, offset));
      from.push(node, ...offset);
    }
    if (from.length === this.#from.length && from.every((value, at) => value === this.#from[at])) return false;
    this.#from = from;
    const { weights } = this.pose.set(play, this.#offsets);
    added.forEach((weight, morph) => (weights[morph] += weight));
    return true;
  }

  /** In the model's space and the stage's axes. */
  socket(out: Transform, node: number): Transform {
    return mirrorTransform(out, this.pose.socket(out, node));
  }

  isAbove(upper: number | undefined, node: number): boolean {
    const { nodes } = this.pose.rig;
    for (let at = nodes[node].parent; at >= 0; at = nodes[at].parent) if (at === upper) return true;
    return false;
  }
}
