import { findNamed } from '../base/names.ts';
import { socketWidth, type Socket } from '../graph/graph.ts';
import { channelIndex, typeOf, type Item } from '../scene/item.ts';
import { MOTION_CHANNELS, type ChannelSpec } from '../scene/itemTypes.ts';
import { FOCAL_LENGTH } from '../scene/lens.ts';
import type { Project, Take, Trait } from './project.ts';

export const MOTION = 'Motion';

export interface TraitInput extends Socket {
  /** Where it starts in the trait's value. */
  offset: number;
  width: number;
}

/** What a trait's value is made of. */
export interface TraitLayout {
  inputs: readonly TraitInput[];
  /** One for each number of the value. */
  channels: readonly ChannelSpec[];
}

/** Every channel that can be read, set or made a trait, `FocalLength` included. */
export function channelsOf(item: Item): readonly ChannelSpec[] {
  const { channels } = typeOf(item);
  return channelIndex(item, 'ZoomFactor') < 0 ? channels : [...channels, FOCAL_LENGTH];
}

/** What `AddTrait` accepts for an item. */
export function traitChannelNames(item: Item): string[] {
  const names = channelsOf(item).map((channel) => channel.name);
  const own = names.slice(MOTION_CHANNELS.length);
  return [MOTION, ...(names.includes('Color.R') ? ['Color'] : []), ...own, ...names.slice(0, MOTION_CHANNELS.length)];
}

export function traitLayout(item: Item, channel: string): TraitLayout {
  let sockets: Socket[] = [{ name: 'Value', type: channel === 'Color' ? 'color' : 'scalar' }];
  let channels: readonly ChannelSpec[] = channelsOf(item).filter(
    ({ name }) => name === channel || name.startsWith(`${channel}.`),
  );
  if (channel === MOTION) {
    channels = MOTION_CHANNELS;
    sockets = [
      { name: 'Position', type: 'vector' },
      { name: 'Rotation', type: 'rotation' },
      { name: 'Scale', type: 'vector' },
    ];
  }
  if (channels.length === 0) return { inputs: [], channels };
  const inputs = sockets.map((socket, index) => ({ ...socket, offset: index * 3, width: socketWidth(socket.type) }));
  return { inputs, channels };
}

export function layoutOf(project: Project, trait: Trait): TraitLayout {
  return traitLayout(project.items[trait.item], trait.channel);
}

export function traitName(project: Project, trait: Trait): string {
  const { name } = project.items[trait.item];
  return trait.channel === MOTION ? `ItemMotion:${name}` : `${name}.${trait.channel}`;
}

export function movesItem(trait: Trait): boolean {
  return /^(Motion|Position|Rotation|Scale)/.test(trait.channel);
}

export function findTrait(project: Project, name: string): Trait {
  return findNamed('trait', name, Object.values(project.traits), (trait) => traitName(project, trait));
}

export function takesOf(project: Project, trait: Trait): Take[] {
  return Object.values(project.takes)
    .filter((take) => take.trait === trait.id)
    .sort((a, b) => a.number - b.number);
}

export function chosenTake(project: Project, trait: Trait): Take | undefined {
  return trait.take === null ? undefined : project.takes[trait.take];
}

export function hasData(take: Take | undefined): take is Take & { recording: number } {
  return take !== undefined && take.recording !== null && take.samples > 0;
}

/** The order in which an item's traits apply: one channel wins over its group, and focal length needs the sensor. */
export function byPrecedence(a: Trait, b: Trait): number {
  const rank = ({ channel }: Trait): number =>
    channel === MOTION || channel === 'Color' ? 0 : channel === FOCAL_LENGTH.name ? 2 : 1;
  return rank(a) - rank(b);
}
