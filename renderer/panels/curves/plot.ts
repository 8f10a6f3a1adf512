import type { Curves } from '../../../core/commands/curves.ts';
import type { ChannelSpec } from '../../../core/scene/itemTypes.ts';
import type { Frames } from './curveState.ts';

export const RULER_HEIGHT = 18;
/** The share of a take's length that shows on either side of it. */
export const VIEW_MARGIN = 1 / 50;
const MARGIN = 12;
const GRAB_DISTANCE = 6;
const COLOURS = ['#f0655d', '#74c95c', '#5b9dff', '#ffb454', '#95e6cb', '#d2a6ff', '#ff8fd0', '#ffee99', '#c7c7c7'];

export type Channel = ChannelSpec & { part: number };

export function colourOf({ part }: Channel): string {
  return COLOURS[part % COLOURS.length];
}

/** Where frames and values lie on the canvas. Channels with one unit share a scale that fits all of them. */
export class Plot {
  readonly width: number;
  readonly height: number;
  readonly view: Frames;
  readonly channels: Channel[];
  readonly #extents = new Map<string | undefined, [least: number, most: number]>();

  constructor(
    size: { width: number; height: number },
    view: Frames,
    channels: Channel[],
    shown: (Curves | undefined)[],
  ) {
    ({ width: this.width, height: this.height } = size);
    this.view = view;
    this.channels = channels;
    for (const unit of new Set(channels.map((channel) => channel.unit))) {
      const values = channels
        .filter((channel) => channel.unit === unit)
        .flatMap(({ name }) => shown.flatMap((curves) => curves?.channels[name] ?? []))
        .flatMap(({ min, max }) => [...min, ...max])
        .filter((value) => value !== null);
      const least = values.reduce((a, b) => Math.min(a, b), values[0] ?? 0);
      const most = values.reduce((a, b) => Math.max(a, b), least);
      this.#extents.set(unit, most > least ? [least, most] : [least - 1, most + 1]);
    }
  }

  extent({ unit }: Channel): [least: number, most: number] {
    return this.#extents.get(unit) ?? [-1, 1];
  }

  x(frame: number): number {
    return ((frame - this.view[0]) / (this.view[1] - this.view[0])) * this.width;
  }

  frameAt(x: number): number {
    return this.view[0] + (x / this.width) * (this.view[1] - this.view[0]);
  }

  valuePerPixel(channel: Channel): number {
    const [least, most] = this.extent(channel);
    return (most - least) / Math.max(1, this.height - RULER_HEIGHT - 2 * MARGIN);
  }

  y(channel: Channel, value: number): number {
    return this.height - MARGIN - (value - this.extent(channel)[0]) / this.valuePerPixel(channel);
  }

  /** The curve that passes nearest to a place, if one is within reach. */
  channelAt({ first, last, channels }: Curves, x: number, y: number): Channel | undefined {
    const distance = (channel: Channel): number => {
      const { min = [], max = [] } = channels[channel.name] ?? {};
      const column = Math.floor(((this.frameAt(x) - first) / (last - first)) * min.length);
      const [least, most] = [min[column] ?? null, max[column] ?? null];
      if (least === null || most === null) return Infinity;
      return Math.max(0, this.y(channel, most) - y, y - this.y(channel, least));
    };
    return this.channels
      .filter((channel) => distance(channel) <= GRAB_DISTANCE)
      .sort((a, b) => distance(a) - distance(b))[0];
  }
}
