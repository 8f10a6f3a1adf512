import type { Project, Take, Trait } from '../project/project.ts';
import { ALL_INPUTS, TraitChannels } from '../project/traitChannels.ts';
import { byPrecedence, chosenTake, hasData } from '../project/traits.ts';
import { Stage, type ChannelDriver } from '../scene/stage.ts';
import type { ChunkSource } from './chunkSource.ts';
import { TakeReader } from './takeReader.ts';

/** Which take each trait plays. Undefined leaves the item to its own keys. */
export type TakeChoice = (trait: Trait) => Take | undefined;

/** Each active trait's chosen take. */
export function chosenTakes(project: Project): TakeChoice {
  return (trait) => (trait.active ? chosenTake(project, trait) : undefined);
}

/** One take with those that were recorded beside it, and the chosen takes of all other traits. */
export function withTake(project: Project, take: Take): TakeChoice {
  const others = chosenTakes(project);
  const beside = Object.values(project.takes).filter(({ pass }) => pass !== null && pass === take.pass);
  return (trait) => [take, ...beside].find((candidate) => candidate.trait === trait.id) ?? others(trait);
}

/** The stage as takes give it, with no devices and whatever the master switches say. */
export function takeStage(project: Project, source: ChunkSource, choice = chosenTakes(project)): Stage {
  const traits = Map.groupBy(Object.values(project.traits).sort(byPrecedence), (trait) => trait.item);
  const driverOf = (trait: Trait): ChannelDriver[] => {
    const take = choice(trait);
    const channels = new TraitChannels(project.items[trait.item], trait.channel);
    if (!hasData(take)) {
      const held = trait.active && trait.frozen;
      return held ? [{ drive: (values) => channels.write(values, held, ALL_INPUTS) }] : [];
    }
    const reader = new TakeReader(source, take, channels.inputs);
    const value = new Float64Array(channels.channels.length);
    const driven = channels.maskOf(take.driven);
    const drive: ChannelDriver['drive'] = (values, time) => {
      reader.read(value, time);
      channels.write(values, value, driven);
    };
    return [{ drive }];
  };
  return new Stage(Object.values(project.items), (item) => traits.get(item.id)?.flatMap(driverOf) ?? []);
}
