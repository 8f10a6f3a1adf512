import { rigsOf, type AssetSource } from '../model/rig.ts';
import { layeredTakes, ownTakes, passOf, passTakes, playedTakesOf } from '../project/passes.ts';
import { isLensTrait, withLenses } from '../project/passLenses.ts';
import type { Pass, Project, Take, Trait } from '../project/project.ts';
import { projectStage } from '../project/projectStage.ts';
import { ALL_INPUTS, TraitChannels } from '../project/traitChannels.ts';
import { byPrecedence, chosenTake, hasData } from '../project/traits.ts';
import type { ChannelDriver } from '../scene/channelDriver.ts';
import type { Stage } from '../scene/stage.ts';
import type { ChunkSource } from './chunkSource.ts';
import { TakeReader } from './takeReader.ts';

/** Which take each trait plays. Undefined leaves the item to its own keys. */
export type TakeChoice = (trait: Trait) => Take | undefined;

/** Each active trait's chosen take. */
export function chosenTakes(project: Project): TakeChoice {
  return (trait) => (trait.active ? chosenTake(project, trait) : undefined);
}

/** A way to play a project. */
export interface Playing {
  /** With the lenses that go with the takes. */
  project: Project;
  choice: TakeChoice;
}

function playing(present: Project, pass: Pass | undefined, takes: readonly Take[]): Playing {
  const project = withLenses(present, pass);
  const [own, others] = [new Map(takes.map((take) => [take.trait, take])), chosenTakes(project)];
  return { project, choice: ({ id }) => own.get(id) ?? others(project.traits[id]) };
}

/** As after choosing a pass, but inactive and locked traits take part too. */
export function withPass(project: Project, pass: Pass): Playing {
  return playing(project, pass, playedTakesOf(project, pass));
}

/** A take first, then those that were recorded beside it. */
export function takesBeside(project: Project, take: Take): Take[] {
  const pass = passOf(project, take);
  if (!pass) return [take];
  const [whole, own] = [passTakes(project, pass), ownTakes(project, pass)];
  // A punch-in as it was performed goes with the other traits as they were performed.
  const unjoined = own.includes(take) && !whole.includes(take);
  const beside = unjoined ? own.filter((one) => one === own.find(({ trait }) => trait === one.trait)) : whole;
  return [take, ...beside.filter(({ trait }) => trait !== take.trait)];
}

/** One take with those that were recorded beside it and their lenses, and the chosen takes of all other traits. */
export function withTake(project: Project, take: Take): Playing {
  const pass = passOf(project, take);
  const lensTakes = pass
    ? layeredTakes(project, pass).filter(({ trait }) => isLensTrait(project.traits[trait], pass))
    : [];
  return playing(project, pass, [...lensTakes, ...takesBeside(project, take)]);
}

/** The stage as takes give it, with no devices and whatever the master switches say. */
export function takeStage(project: Project, source: ChunkSource & AssetSource, choice = chosenTakes(project)): Stage {
  const traits = Map.groupBy(Object.values(project.traits).sort(byPrecedence), (trait) => trait.item);
  const driverOf = (trait: Trait): ChannelDriver[] => {
    const take = choice(trait);
    const channels = new TraitChannels(project.items[trait.item], trait.channel);
    if (!hasData(take)) {
      const held = trait.active && trait.frozen;
      return held ? [{ channel: trait.channel, drive: (values) => channels.write(values, held, ALL_INPUTS) }] : [];
    }
    const reader = new TakeReader(source, take, channels.inputs);
    const value = new Float64Array(channels.channels.length);
    const driven = channels.maskOf(take.driven);
    const drive: ChannelDriver['drive'] = (values, time) => {
      reader.read(value, time);
      channels.write(values, value, driven);
    };
    return [{ channel: trait.channel, drive }];
  };
  return projectStage(
    project,
    new Map([...traits].map(([item, own]) => [item, own.flatMap(driverOf)])),
    rigsOf(source),
  );
}
