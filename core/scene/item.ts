import { z } from 'zod';
import { clamp } from '../math/scalar.ts';
import { stripSchema } from '../model/strips.ts';
import type { PropertyValue } from '../syntax/properties.ts';
import {
  CLIP_SPEED,
  itemTypes,
  MAX_CHANNEL_VALUE,
  MORPH_PREFIX,
  VISIBILITY,
  type ChannelSpec,
  type ItemType,
} from './itemTypes.ts';
import { envelopeSchema, evaluateEnvelope } from './keys.ts';

const vec3 = z.tuple([z.number(), z.number(), z.number()]);

/** What an item says of its model's rig, so that nothing need be read to list or time it. */
const rigSummarySchema = z.object({
  asset: z.string(),
  clips: z.array(z.object({ name: z.string(), seconds: z.number(), period: z.number().optional() })),
  morphs: z.array(z.string()),
  joints: z.int(),
});
export type RigSummary = z.infer<typeof rigSummarySchema>;

export const STAND_INS = ['box', 'proxy'] as const;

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
  /** For a model in which something moves. */
  rig: rigSummarySchema.optional(),
  /** The rig's clips on the timeline, in order of their starts. */
  strips: z.array(stripSchema).optional(),
  /** What is drawn in place of a model, except in renders. */
  standIn: z.object({ kind: z.enum(STAND_INS), asset: z.string(), part: z.int() }).optional(),
  /** The linked file that it came from, its name there, and a digest of how that placed it. */
  link: z.object({ id: z.string(), name: z.string(), placed: z.string() }).optional(),
});
export type Item = z.infer<typeof itemSchema>;

function modelWith(more: ChannelSpec[]): ItemType {
  const model = itemTypes.get('model');
  return { ...model, channels: [...model.channels, ...more] };
}

const blinkingModel = modelWith([VISIBILITY]);
const riggedModels = new WeakMap<RigSummary, ItemType>();

function riggedModel(rig: RigSummary): ItemType {
  const morphs = (): ChannelSpec[] =>
    rig.morphs.map((name) => ({ name: MORPH_PREFIX + name, label: name, default: 0, min: -10, max: 10 }));
  const type = riggedModels.get(rig) ?? modelWith([VISIBILITY, CLIP_SPEED, ...morphs()]);
  riggedModels.set(rig, type);
  return type;
}

/** A model's channels depend on what it holds. An item of an unknown type behaves as a null and keeps what it stores. */
export function typeOf(item: Item): ItemType {
  if (item.type === 'model' && item.rig) return riggedModel(item.rig);
  if (item.type === 'model' && VISIBILITY.name in item.values) return blinkingModel;
  return itemTypes.find(item.type) ?? itemTypes.get('null');
}

/** `values` are its evaluated channels. */
export function isShown(item: Item, values: ArrayLike<number>): boolean {
  return item.visible && !(item.type === 'model' && values[channelIndex(item, VISIBILITY.name)] < 0.5);
}

/** Whether it can differ from its stored values with no trait to drive them. */
export function movesByItself(item: Item): boolean {
  if (item.type === 'joint' || item.strips?.length) return true;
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
