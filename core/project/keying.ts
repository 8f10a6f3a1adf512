/** Edits of an item's own keys. Each changes a draft of the item in place. */
import { findNamed } from '../base/names.ts';
import { ownValue, typeOf, type Item } from '../scene/item.ts';
import { MOTION_CHANNELS, type ChannelSpec } from '../scene/itemTypes.ts';
import { copyOfKeys, KEY_TOLERANCE, keyIndexAt, sealedKeys, setKey, type Key } from '../scene/keys.ts';
import { FOCAL_LENGTH } from '../scene/lens.ts';
import { channelsOf, MOTION } from './traits.ts';

/** The channel whose keys and value stand behind a channel. */
export function storedName(channel: string): string {
  return channel === FOCAL_LENGTH.name ? 'ZoomFactor' : channel;
}

/** The stored channels meant by a channel's name, a group such as `Position` or `Motion`, or `all`. */
export function channelsNamed(item: Item, typed: string): readonly ChannelSpec[] {
  const names = channelsOf(item).flatMap(({ name }) => [name.split('.')[0], name]);
  const found = findNamed(`channel of "${item.name}"`, typed, new Set(['all', MOTION, ...names]), String);
  if (found === MOTION) return MOTION_CHANNELS;
  return typeOf(item).channels.filter(
    ({ name }) => found === 'all' || name === storedName(found) || name.startsWith(`${found}.`),
  );
}

export function keyAt(item: Item, channel: string, time: number): Key | undefined {
  const keys: readonly Key[] = item.envelopes[channel]?.keys ?? [];
  const index = keyIndexAt(keys, time + KEY_TOLERANCE);
  return index >= 0 && time - keys[index].time <= KEY_TOLERANCE ? keys[index] : undefined;
}

/** In rising order, each time at which any of the channels has a key. */
export function keyTimes(item: Item, channels = typeOf(item).channels): number[] {
  return channels
    .flatMap(({ name }) => item.envelopes[name]?.keys.map((key) => key.time) ?? [])
    .sort((a, b) => a - b)
    .filter((time, index, times) => index === 0 || time - times[index - 1] > KEY_TOLERANCE);
}

export function addKey(item: Item, channel: string, time: number, value: number): void {
  item.envelopes[channel] ??= { keys: [{ time, value, span: 'smooth' }], before: 'constant', after: 'constant' };
  setKey(item.envelopes[channel], time, value);
}

/** The channel keeps the value that it has at `time`. */
export function removeKeys(item: Item, channel: ChannelSpec, time: number): void {
  if (!item.envelopes[channel.name]) return;
  item.values[channel.name] = ownValue(item, channel, time);
  delete item.envelopes[channel.name];
}

export function deleteKey(item: Item, channel: ChannelSpec, time: number): void {
  if (!keyAt(item, channel.name, time)) return;
  const envelope = item.envelopes[channel.name];
  const keys = copyOfKeys(envelope);
  if (keys.length === 1) removeKeys(item, channel, time);
  else envelope.keys = sealedKeys(keys.toSpliced(keyIndexAt(keys, time + KEY_TOLERANCE), 1));
}
