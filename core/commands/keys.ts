import { PLAIN_SPANS } from '../scene/keys.ts';
import { choice, named, number, onOff, optional } from '../syntax/args.ts';
import { command } from '../syntax/spec.ts';
import { subject } from './items.ts';

const time = optional(number('seconds'));
const channel = named('channel');

export const keyCommands = {
  AutoKey: command('Makes setting any channel key it. A bare AutoKey toggles.', optional(onOff)),
  CreateKey: command(
    "Keys an item's motion and its other keyed channels as they are now, by default now.",
    time,
    subject,
  ),
  DeleteKey: command("Deletes an item's keys at a time, by default now.", time, subject),
  KeyChannel: command('Keys one channel, or a group such as Position, as it is now.', channel, time, subject),
  UnkeyChannel: command('Deletes the key of one channel or group.', channel, time, subject),
  AddEnvelope: command('Gives a channel or group its first key, unless it has keys.', channel, subject),
  RemoveKeys: command(
    'Removes every key of a channel, a group or "all". Values stay as now.',
    optional(channel),
    subject,
  ),
  KeySpan: command(
    "Shapes the stretch that ends at an item's keys at a time.",
    choice('type', PLAIN_SPANS),
    time,
    subject,
  ),
  NextKey: command("Moves the playhead to an item's next key.", subject),
  PreviousKey: command("Moves the playhead to an item's previous key.", subject),
};
