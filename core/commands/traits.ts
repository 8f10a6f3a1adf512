import type { TraitSource } from '../protocol/messages.ts';
import { choice, device, item, named, onOff, optional, rest, trait } from '../syntax/args.ts';
import { command, returning } from '../syntax/spec.ts';

export const TRAIT_COLUMNS = ['lock', 'active', 'freeze', 'rec', 'play'] as const;
export type TraitColumn = (typeof TRAIT_COLUMNS)[number];

export interface TraitInfo extends Record<TraitColumn, boolean> {
  name: string;
  item: string;
  channel: string;
  character: string | null;
  /** The chosen take's number. */
  take: number | null;
  source: TraitSource;
  value: number[];
}

export const traitCommands = {
  AddTrait: returning<string>()(
    "Makes an item's Motion, Color or any one channel recordable, and returns the trait's name.",
    item,
    named('channel'),
  ),
  RemoveTrait: command('Removes a trait with its graph and takes.', trait),
  ListTraits: returning<TraitInfo[]>()('Lists the traits with their switches, chosen take and value.'),
  SetTrait: command("Sets one of a trait's switches.", trait, choice('column', TRAIT_COLUMNS), onOff),
  SetTraits: command(
    'Sets a switch on the traits named, or on all. Locked ones are passed over.',
    choice('column', TRAIT_COLUMNS),
    onOff,
    rest(trait),
  ),
  Recentre: command(
    "Recentres a trait's Camera Rig, or else starts its graph afresh from the item's own values. By default, all armed traits.",
    optional(trait),
  ),
  LinkTrack: command(
    "Wires a track to an input of a trait's target, adding a Device node if needed.",
    device,
    named('track'),
    trait,
    named('input'),
  ),
};
