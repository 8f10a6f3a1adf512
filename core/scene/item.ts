import { z } from 'zod';
import { clamp } from '../math/scalar.ts';
import type { PropertyValue } from '../syntax/properties.ts';
import { itemTypes, MAX_CHANNEL_VALUE, type ChannelSpec, type ItemType } from './itemTypes.ts';
import { envelopeSchema, evaluateEnvelope } from './keys.ts';

const vec3 = z.tuple([z.number(), z.number(), z.number()]);

export const itemSchema = z.object({
  id: z.string(),
  name: z.string(),
  type: z.string(),
  /** Position in lists. */
  order: z.number(),
  parent: z.string().nullable().default(null),
  /** The item that it points at, whatever its own heading and pitch. */
  target: z.string().nullable().default(null),
  pivot: z.object({ position: vec3, rotation: vec3 }).default(() => ({
    position: [0, 0, 0] as [number, number, number],
    rotation: [0, 0, 0] as [number, number, number],
  })),
  visible: z.boolean().default(true),
  /** By channel: the value where there is no envelope. A channel that is left out has its default. */
  values: z.record(z.string(), z.number()).default(() => ({})),
  envelopes: z.record(z.string(), envelopeSchema).default(() => ({})),
  properties: z.record(z.string(), z.union([z.string(), z.number(), z.boolean()])).default(() => ({})),
});
export type Item = z.infer<typeof itemSchema>;

/** An item of an unknown type behaves as a null and keeps what it stores. */
export function typeOf(item: Item): ItemType {
  return itemTypes.find(item.type) ?? itemTypes.get('null');
}

/** Whether its channels can differ from their stored values with no trait to drive them. */
export function movesByItself(item: Item): boolean {
  return item.target !== null || Object.keys(item.envelopes).length > 0;
}

export function channelIndex(item: Item, channel: string): number {
  return typeOf(item).channels.findIndex((spec) => spec.name === channel);
}

export function propertyOf(item: Item, name: string): PropertyValue | undefined {
  return item.properties[name] ?? typeOf(item).properties.find((spec) => spec.name === name)?.default;
}

export function withinRange(channel: ChannelSpec, value: number): number {
  return clamp(value, channel.min ?? -MAX_CHANNEL_VALUE, channel.max ?? MAX_CHANNEL_VALUE);
}

/** What the item's own keys give for a channel, with no trait applied. */
export function ownValue(item: Item, channel: ChannelSpec, time: number): number {
  const envelope = item.envelopes[channel.name];
  if (envelope) return withinRange(channel, evaluateEnvelope(envelope, time));
  return item.values[channel.name] ?? channel.default;
}

/** Every channel's own value, in the type's order. */
export function ownValues(item: Item, time: number): number[] {
  return typeOf(item).channels.map((channel) => ownValue(item, channel, time));
}
