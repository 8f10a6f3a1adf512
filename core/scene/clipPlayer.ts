import { playAt } from '../model/strips.ts';
import type { ChannelDriver } from './channelDriver.ts';
import { ClipClock } from './clipClock.ts';
import { channelIndex, ownValue, typeOf, type Item } from './item.ts';
import { CLIP_SPEED } from './itemTypes.ts';

/** Works out what a model's strips play at a time, at whatever speed its keys or a trait give. */
export class ClipPlayer {
  readonly #item: Item;
  readonly #driver: ChannelDriver | undefined;
  readonly #channel: number;
  readonly #at: number;
  readonly #scratch: Float64Array;
  #clock: { origin: unknown; sums: ClipClock } | undefined;

  constructor(item: Item, drivers: readonly ChannelDriver[]) {
    this.#item = item;
    this.#driver = drivers.find(({ channel }) => channel === CLIP_SPEED.name);
    this.#channel = channelIndex(item, CLIP_SPEED.name);
    this.#at = typeOf(item).channels.length;
    this.#scratch = new Float64Array(this.#at);
  }

  /** Writes it after the channels. */
  play(values: Float64Array, time: number): void {
    const { strips = [], rig, envelopes } = this.#item;
    const changing = strips.length > 0 && (this.#driver !== undefined || CLIP_SPEED.name in envelopes);
    const clock = changing
      ? this.#clockFrom(strips[0].start, time)
      : (at: number): number => at * values[this.#channel];
    playAt(values, this.#at, { strips, clips: rig?.clips ?? [] }, time, clock);
  }

  #clockFrom(start: number, time: number): (time: number) => number {
    const origin = this.#driver?.origin;
    if (!this.#clock || this.#clock.origin !== origin)
      this.#clock = { origin, sums: new ClipClock(start, this.#speedAt) };
    if (this.#driver?.running) this.#clock.sums.forgetAfter(time);
    return this.#clock.sums.at;
  }

  readonly #speedAt = (time: number): number => {
    this.#scratch[this.#channel] = ownValue(this.#item, CLIP_SPEED, time);
    this.#driver?.drive(this.#scratch, time);
    return this.#scratch[this.#channel];
  };
}
