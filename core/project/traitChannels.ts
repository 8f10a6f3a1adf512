import { listSharer } from '../base/sharedList.ts';
import { clamp } from '../math/scalar.ts';
import { channelIndex, ownValue, withinRange, typeOf, type Item } from '../scene/item.ts';
import type { ChannelSpec } from '../scene/itemTypes.ts';
import { FOCAL_LENGTH, focalLengthPerZoom } from '../scene/lens.ts';
import { traitLayout, type TraitInput } from './traits.ts';

/** A bit for each input of a trait's target, in order. */
export type InputMask = number;

export const ALL_INPUTS: InputMask = ~0;

const sharedIndices = listSharer<readonly number[]>();
const sharedNumbers = listSharer<Float64Array>();

/** Moves numbers between a trait's value and its item's channels. The item must not change. Nothing allocates after construction. */
export class TraitChannels {
  readonly inputs: readonly TraitInput[];
  readonly channels: readonly ChannelSpec[];
  readonly #item: Item;
  readonly #itemChannels: readonly ChannelSpec[];
  readonly #indices: readonly number[];
  /** The sensor's channel when the trait is a focal length, else -1. */
  readonly #aperture: number;
  /** The least and the most of each channel, in turn. */
  readonly #limits: Float64Array;
  /** The item's own value of each channel, or NaN if it must be worked out each time. */
  readonly #own: Float64Array;
  /** Of every input. */
  readonly #width: number;

  constructor(item: Item, channel: string) {
    ({ inputs: this.inputs, channels: this.channels } = traitLayout(item, channel));
    const focal = channel === FOCAL_LENGTH.name;
    this.#item = item;
    this.#itemChannels = typeOf(item).channels;
    this.#indices = sharedIndices(this.channels.map(({ name }) => channelIndex(item, focal ? 'ZoomFactor' : name)));
    this.#aperture = focal ? channelIndex(item, 'ApertureHeight') : -1;
    this.#limits = sharedNumbers(
      Float64Array.from(this.channels.flatMap((spec) => [withinRange(spec, -Infinity), withinRange(spec, Infinity)])),
    );
    this.#own = sharedNumbers(
      Float64Array.from(this.channels, (spec) => (focal || item.envelopes[spec.name] ? NaN : ownValue(item, spec, 0))),
    );
    this.#width = this.inputs.at(0)?.width ?? 0;
  }

  maskOf(names: readonly string[]): InputMask {
    return this.inputs.reduce((mask, input, index) => (names.includes(input.name) ? mask | (1 << index) : mask), 0);
  }

  namesOf(mask: InputMask): string[] {
    return this.inputs.filter((_, index) => mask & (1 << index)).map((input) => input.name);
  }

  /** Where the inputs in `mask` land among the item's channels. */
  itemIndices(mask: InputMask): number[] {
    return this.#indices.filter((_, index) => mask & bitOf(index));
  }

  /** The inputs whose own values or keys differ from those of an earlier state of the item. */
  editedSince(earlier: Item): InputMask {
    const { values, envelopes } = this.#item;
    return this.#indices.reduce((mask, at, index) => {
      const { name } = this.#itemChannels[at];
      const same = values[name] === earlier.values[name] && envelopes[name] === earlier.envelopes[name];
      return same ? mask : mask | bitOf(index);
    }, 0);
  }

  /** Fills one input with the numbers from `source[from]` on, kept within their channels' ranges. */
  fill(value: Float64Array, input: number, source: Float64Array, from: number): void {
    const limits = this.#limits;
    for (let part = 0, index = 3 * input; part < this.#width; part++, index++) {
      value[index] = clamp(source[from + part], limits[2 * index], limits[2 * index + 1]);
    }
  }

  /** Fills the inputs in `mask` with the item's own values. */
  readOwn(value: Float64Array, mask: InputMask, time: number): void {
    const own = this.#own;
    for (let index = 0; index < own.length; index++) {
      if (!(mask & bitOf(index))) continue;
      value[index] = own[index];
      if (!Number.isNaN(value[index])) continue;
      value[index] = ownValue(this.#item, this.#itemChannels[this.#indices[index]], time);
      if (this.#aperture < 0) continue;
      value[index] *= focalLengthPerZoom(ownValue(this.#item, this.#itemChannels[this.#aperture], time));
    }
  }

  /** The trait's value, from the item's evaluated channels. */
  read(value: Float64Array, itemValues: Float64Array): Float64Array {
    const scale = this.#aperture < 0 ? 1 : focalLengthPerZoom(itemValues[this.#aperture]);
    for (let index = 0; index < this.#indices.length; index++) value[index] = itemValues[this.#indices[index]] * scale;
    return value;
  }

  /** Writes the inputs in `mask` into the item's evaluated channels. */
  write(itemValues: Float64Array, value: ArrayLike<number>, mask: InputMask): void {
    for (let index = 0; index < this.#indices.length; index++) {
      if (!(mask & bitOf(index))) continue;
      const at = this.#indices[index];
      itemValues[at] =
        this.#aperture < 0
          ? clamp(value[index], this.#limits[2 * index], this.#limits[2 * index + 1])
          : withinRange(this.#itemChannels[at], value[index] / focalLengthPerZoom(itemValues[this.#aperture]));
    }
  }
}

/** Inputs are three numbers apart. */
function bitOf(index: number): InputMask {
  return 1 << ((index / 3) | 0);
}
