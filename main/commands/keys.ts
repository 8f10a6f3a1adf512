import { UserError } from '../../core/base/errors.ts';
import type { keyCommands } from '../../core/commands/keys.ts';
import { addKey, channelsNamed, deleteKey, keyAt, keyTimes, removeKeys } from '../../core/project/keying.ts';
import { ownValue, typeOf, type Item } from '../../core/scene/item.ts';
import { MOTION_CHANNELS, type ChannelSpec } from '../../core/scene/itemTypes.ts';
import { KEY_TOLERANCE } from '../../core/scene/keys.ts';
import type { CommandContext, Handlers } from './context.ts';
import { editItem } from './items.ts';
import { masterSwitch } from './studio.ts';

function key(context: CommandContext, item: Item, channels: readonly ChannelSpec[], time?: number): void {
  const now = context.studio.time;
  editItem(context, item, (draft) => {
    for (const channel of channels) addKey(draft, channel.name, time ?? now, ownValue(item, channel, now));
  });
}

/** The channels of a group that have a key at the time. There is at least one. */
function keyedAt(item: Item, group: string, time: number): ChannelSpec[] {
  const channels = channelsNamed(item, group).filter(({ name }) => keyAt(item, name, time));
  if (channels.length === 0) throw new UserError(`"${item.name}" has no such key at ${Number(time.toFixed(4))} s.`);
  return channels;
}

function unkey(context: CommandContext, group: string, time = context.studio.time, name?: string): void {
  const item = context.item(name);
  editItem(context, item, (draft) => keyedAt(item, group, time).forEach((channel) => deleteKey(draft, channel, time)));
}

function goToKey(context: CommandContext, name: string | undefined, side: 'later' | 'earlier'): void {
  const item = context.item(name);
  const now = context.studio.time;
  const time =
    side === 'later'
      ? keyTimes(item).find((other) => other > now + KEY_TOLERANCE)
      : keyTimes(item).findLast((other) => other < now - KEY_TOLERANCE);
  if (time === undefined) throw new UserError(`"${item.name}" has no ${side} key.`);
  context.studio.seek(time);
}

export const keyHandlers: Handlers<typeof keyCommands> = {
  AutoKey: (context, setting) => masterSwitch('autoKey')(context, setting ?? 'toggle'),

  CreateKey(context, time, name) {
    const item = context.item(name);
    const channels = typeOf(item).channels.filter(
      (spec) => MOTION_CHANNELS.includes(spec) || item.envelopes[spec.name],
    );
    key(context, item, channels, time);
  },

  KeyChannel(context, group, time, name) {
    const item = context.item(name);
    key(context, item, channelsNamed(item, group), time);
  },

  AddEnvelope(context, group, name) {
    const item = context.item(name);
    const bare = channelsNamed(item, group).filter((channel) => !item.envelopes[channel.name]);
    key(context, item, bare);
  },

  DeleteKey: (context, time, name) => unkey(context, 'all', time, name),
  UnkeyChannel: unkey,

  RemoveKeys: (context, group, name) =>
    editItem(context, context.item(name), (draft) => {
      for (const channel of channelsNamed(draft, group ?? 'all')) removeKeys(draft, channel, context.studio.time);
    }),

  KeySpan: (context, span, time = context.studio.time, name) =>
    editItem(context, context.item(name), (draft) => {
      const keys = keyedAt(draft, 'all', time).flatMap((channel) => keyAt(draft, channel.name, time) ?? []);
      for (const found of keys) found.span = span;
    }),

  NextKey: (context, name) => goToKey(context, name, 'later'),
  PreviousKey: (context, name) => goToKey(context, name, 'earlier'),
};
