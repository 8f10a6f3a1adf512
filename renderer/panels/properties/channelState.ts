import { TARGET } from '../../../core/graph/graph.ts';
import { storedName } from '../../../core/project/keying.ts';
import type { Project, Trait } from '../../../core/project/project.ts';
import { byPrecedence, chosenTake, layoutOf } from '../../../core/project/traits.ts';
import type { LiveFrame, TraitSource } from '../../../core/protocol/messages.ts';
import { channelIndex, ownValues, type Item } from '../../../core/scene/item.ts';
import { FOCAL_LENGTH, lensOf } from '../../../core/scene/lens.ts';

/** By stored channel, the trait that gives it its value now. An input left unwired keeps the item's own value. */
export function drivingTraits(project: Project, item: Item, sources: Record<string, TraitSource>): Map<string, Trait> {
  const drivers = new Map<string, Trait>();
  const traits = Object.values(project.traits).filter(
    ({ id, item: owner }) => owner === item.id && sources[id] !== 'keys',
  );
  for (const trait of traits.sort(byPrecedence)) {
    const wired = trait.graph.wires.filter(({ to }) => to === TARGET).map(({ input }) => input);
    const driven = sources[trait.id] === 'take' ? (chosenTake(project, trait)?.driven ?? []) : wired;
    const { inputs, channels } = layoutOf(project, trait);
    for (const { offset, width } of inputs.filter(({ name }) => driven.includes(name))) {
      for (const { name } of channels.slice(offset, offset + width)) drivers.set(storedName(name), trait);
    }
  }
  return drivers;
}

export function shownValues(item: Item, frame: LiveFrame): number[] {
  return frame.items[item.id] ?? ownValues(item, frame.time);
}

export function shownValue(item: Item, channel: string, frame: LiveFrame): number {
  const values = shownValues(item, frame);
  return channel === FOCAL_LENGTH.name ? lensOf(item, values).focalLength : values[channelIndex(item, channel)];
}
