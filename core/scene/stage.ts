import { pooledNumbers } from '../base/pooledNumbers.ts';
import { invertQuat, newQuat, quatFromHpb, rotateVector } from '../math/rotation.ts';
import { DEGREES } from '../math/scalar.ts';
import {
  composeTransform,
  invertTransform,
  multiplyTransform,
  newTransform,
  transformPoint,
  type Transform,
} from '../math/transform.ts';
import type { Rigs } from '../model/rig.ts';
import type { ChannelDriver } from './channelDriver.ts';
import { ClipPlayer } from './clipPlayer.ts';
import { movesByItself, ownValue, ownValues, typeOf, type Item } from './item.ts';
import type { ChannelSpec } from './itemTypes.ts';
import { derivedSize, ModelPose, SOCKET_AT, socketIn } from './modelPose.ts';

export type DriversOf = (item: Item) => readonly ChannelDriver[];

/** Items that a stage fetches as it needs them, so that making one costs nothing. They must not change. */
export interface ItemSource {
  find(id: string): Item | undefined;
  children(id: string): Item[];
  animated(): string[];
}

interface Entry {
  item: Item;
  channels: readonly ChannelSpec[];
  drivers: readonly ChannelDriver[];
  /** Its own values, if none has keys. */
  still: readonly number[] | undefined;
  values: Float64Array;
  local: Transform;
  world: Transform;
  aim: Float64Array;
  aiming: boolean;
  player: ClipPlayer | undefined;
  /** Of a model, once a joint has been asked for. Null if its rig cannot be read. */
  pose: ModelPose | null | undefined;
}

const IDENTITY = newTransform();
const inverse = newTransform();
const socket = newTransform();
const pivotTurn = newQuat();

/**
 * Works out where items are at a time: own keys, then drivers, then targets and parents. Live viewing and export
 * share it. Results are buffers that the next call may overwrite.
 */
export class Stage {
  readonly #entries = new Map<string, Entry>();
  readonly #source: ItemSource;
  readonly #driversOf: DriversOf;
  readonly #rigs: Rigs;
  #animated: string[] | undefined;
  #animatedEntries: Entry[] | undefined;

  constructor(items: Iterable<Item> | ItemSource, driversOf: DriversOf = () => [], rigs: Rigs = () => undefined) {
    this.#rigs = rigs;
    this.#driversOf = driversOf;
    if (!(Symbol.iterator in items)) {
      this.#source = items;
      return;
    }
    for (const item of items) this.#enter(item);
    const animated = (): string[] =>
      [...this.#entries.values()]
        .filter(({ item, drivers }) => drivers.length > 0 || movesByItself(item))
        .map(({ item }) => item.id);
    const children = (id: string): Item[] =>
      [...this.#entries.values()].flatMap(({ item }) => (item.parent === id ? item : []));
    this.#source = { find: () => undefined, children, animated };
  }

  has(id: string): boolean {
    return this.#entries.has(id) || this.#source.find(id) !== undefined;
  }

  /** The ids of the items whose channels can differ from their stored values. */
  animated(): readonly string[] {
    return (this.#animated ??= this.#source.animated());
  }

  /** A copy of every animated item's channels, by id. */
  poses(time: number): Record<string, number[]> {
    return Object.fromEntries(this.animated().map((id) => [id, [...this.values(id, time)]]));
  }

  /** Hands over every animated item's channels, in the order of `animated`. */
  eachPose(time: number, take: (values: Float64Array) => void): void {
    this.#animatedEntries ??= this.animated().map((id) => this.#entry(id));
    for (const entry of this.#animatedEntries) take(this.#aimed(entry, time));
  }

  /** Every channel in the type's order, and then what modelPose.ts describes. Motion is within `space`. */
  values(id: string, time: number): Float64Array {
    return this.#aimed(this.#entry(id), time);
  }

  #aimed(entry: Entry, time: number): Float64Array {
    const { item, values, aim } = entry;
    // Items may aim at each other's children. Inside such a ring an item counts as not yet turned.
    if (item.target === null || entry.aiming) return this.#unaimed(entry, time);
    entry.aiming = true;
    this.position(aim, item.target, time);
    const reachable = invertTransform(inverse, this.space(item.id, time));
    transformPoint(aim, 0, inverse, aim);
    entry.aiming = false;
    this.#unaimed(entry, time);
    if (!reachable) return values;
    for (let axis = 0; axis < 3; axis++) aim[axis] -= values[axis];
    rotateVector(aim, 0, invertQuat(pivotTurn, quatFromHpb(pivotTurn, item.pivot.rotation)), aim);
    const level = Math.sqrt(aim[0] ** 2 + aim[2] ** 2);
    if (level > 0) values[3] = Math.atan2(aim[0], aim[2]) * DEGREES;
    if (level > 0 || aim[1] !== 0) values[4] = Math.atan2(-aim[1], level) * DEGREES + 0;
    return values;
  }

  /** The item's space in the world. Null is the world itself. */
  world(id: string | null, time: number): Transform {
    if (id === null) return IDENTITY;
    const entry = this.#entry(id);
    const local = this.local(id, time);
    return multiplyTransform(entry.world, this.world(entry.item.parent, time), local);
  }

  /** The item's space in its parent's. */
  local(id: string, time: number): Transform {
    const entry = this.#entry(id);
    const { item, local } = entry;
    const values = this.#aimed(entry, time);
    composeTransform(local, values, item.pivot);
    return socketIn(socket, item, values) ? multiplyTransform(local, socket, local) : local;
  }

  /** The space in the world that an item's motion is within: its parent's, or its joint's socket. */
  space(id: string, time: number): Transform {
    const entry = this.#entry(id);
    const parent = this.world(entry.item.parent, time);
    if (entry.item.type !== 'joint') return parent;
    const own = socketIn(newTransform(), entry.item, this.#unaimed(entry, time)) as Transform;
    return multiplyTransform(own, parent, own);
  }

  /** Writes the world position of the item's pivot to `out[0..2]`. */
  position(out: Float64Array, id: string, time: number): Float64Array {
    const entry = this.#entry(id);
    transformPoint(out, 0, this.space(id, time), this.#unaimed(entry, time));
    return out;
  }

  #unaimed({ item, channels, drivers, still, values, player }: Entry, time: number): Float64Array {
    for (let index = 0; index < channels.length; index++)
      values[index] = still ? still[index] : ownValue(item, channels[index], time);
    for (let index = 0; index < drivers.length; index++) drivers[index].drive(values, time);
    player?.play(values, time);
    if (item.type === 'joint') values.set(this.#socketOf(item, time), SOCKET_AT);
    return values;
  }

  /** A joint that its model does not have stays at the model's origin. */
  #socketOf(joint: Item, time: number): Transform {
    const model = joint.parent === null ? undefined : this.#entry(joint.parent);
    if (!model?.item.rig) return IDENTITY;
    if (model.pose === undefined) {
      const rig = this.#rigs(model.item.rig.asset);
      model.pose = rig ? new ModelPose(model.item, rig) : null;
    }
    const { pose } = model;
    const node = pose?.nodeOf(joint);
    if (!pose || node === undefined) return IDENTITY;
    const above = this.#source
      .children(model.item.id)
      .filter((other) => other.type === 'joint' && pose.isAbove(pose.nodeOf(other), node))
      .map((item) => ({ item, values: this.values(item.id, time).slice() }));
    pose.update(this.#unaimed(model, time), above);
    return pose.socket(socket, node);
  }

  #entry(id: string): Entry {
    const entry = this.#entries.get(id);
    if (entry) return entry;
    const item = this.#source.find(id);
    if (!item) throw new Error(`The stage has no item with the id ${id}.`);
    return this.#enter(item);
  }

  #enter(item: Item): Entry {
    const { channels } = typeOf(item);
    const drivers = this.#driversOf(item);
    const entry = {
      item,
      channels,
      drivers,
      still: Object.keys(item.envelopes).length === 0 ? ownValues(item, 0) : undefined,
      values: pooledNumbers(channels.length + derivedSize(item)),
      local: newTransform(),
      world: newTransform(),
      aim: new Float64Array(3),
      aiming: false,
      player: item.type === 'model' && item.rig ? new ClipPlayer(item, drivers) : undefined,
      pose: undefined,
    };
    this.#entries.set(item.id, entry);
    return entry;
  }
}
