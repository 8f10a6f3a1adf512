import type { TraitColumn, traitCommands } from '../../core/commands/traits.ts';
import { linkTrack } from '../../core/graph/link.ts';
import { ensureTrait, findItem, removeTrait } from '../../core/project/build.ts';
import { inOrder, type Project, type Trait } from '../../core/project/project.ts';
import { chosenTake, findTrait, movesItem, traitName } from '../../core/project/traits.ts';
import { switched, type Switch } from '../../core/syntax/args.ts';
import type { CommandContext, Handlers } from './context.ts';
import { editGraph } from './graphs.ts';
import { itemNameFor } from './joints.ts';
import { warnOfScaledRig } from './scaledRigs.ts';

const FIELDS = { lock: 'locked', active: 'active', rec: 'record', play: 'play' } as const;

function columnsOf(trait: Trait): Record<TraitColumn, boolean> {
  return {
    lock: trait.locked,
    active: trait.active,
    freeze: trait.frozen !== null,
    rec: trait.record,
    play: trait.play,
  };
}

function valueOf({ studio }: CommandContext, trait: Trait): number[] {
  return [...(studio.runners.get(trait.id)?.read(studio.time) ?? [])];
}

/** Toggling turns all of them on unless all are on. */
function setColumn(context: CommandContext, traits: Trait[], column: TraitColumn, setting: Switch): void {
  const on = switched(
    setting,
    traits.every((trait) => columnsOf(trait)[column]),
  );
  context.edit((draft) => {
    for (const trait of traits) {
      if (column === 'freeze') draft.traits[trait.id].frozen = on ? (trait.frozen ?? valueOf(context, trait)) : null;
      else draft.traits[trait.id][FIELDS[column]] = on;
    }
  });
}

export function setColumnOfMany(context: CommandContext, traits: Trait[], column: TraitColumn, setting: Switch): void {
  setColumn(
    context,
    traits.filter((trait) => column === 'lock' || !trait.locked),
    column,
    setting,
  );
}

/** The trait named, or else those that the next take would record. */
export function traitOrArmed(project: Project, name: string | undefined): Trait[] {
  if (name !== undefined) return [findTrait(project, name)];
  return inOrder(project.traits).filter((trait) => trait.active && trait.record && !trait.locked);
}

/** A device may be absent: its wires wait for it. */
function trackOf({ workspace }: CommandContext, name: string, track: string): Parameters<typeof linkTrack>[1] {
  const device = workspace.hub.find(name);
  return { device: device?.name ?? name, names: workspace.hub.namesOf(name), track, present: device !== undefined };
}

export const traitHandlers: Handlers<typeof traitCommands> = {
  AddTrait(context, name, channel) {
    const item = itemNameFor(context, name);
    const id = context.edit((draft) => ensureTrait(draft, findItem(draft, item), channel).id);
    const trait = context.project.traits[id];
    if (movesItem(trait)) warnOfScaledRig(context, trait.item);
    return traitName(context.project, trait);
  },

  RemoveTrait(context, name) {
    const { id } = findTrait(context.project, name);
    context.edit((draft) => removeTrait(draft, id));
  },

  ListTraits: (context) =>
    inOrder(context.project.traits).map((trait) => ({
      name: traitName(context.project, trait),
      item: context.project.items[trait.item].name,
      channel: trait.channel,
      character: context.project.characters[trait.character ?? '']?.name ?? null,
      ...columnsOf(trait),
      take: chosenTake(context.project, trait)?.number ?? null,
      source: context.studio.runners.get(trait.id)?.source ?? 'keys',
      value: valueOf(context, trait),
    })),

  SetTrait: (context, name, column, setting) => setColumn(context, [findTrait(context.project, name)], column, setting),

  SetTraits(context, column, setting, names) {
    const { project } = context;
    const traits = names.length > 0 ? names.map((name) => findTrait(project, name)) : Object.values(project.traits);
    setColumnOfMany(context, traits, column, setting);
  },

  Recentre({ project, studio }, name) {
    for (const { id } of traitOrArmed(project, name)) {
      const runner = studio.runners.get(id);
      if (runner) studio.recentre(runner);
    }
  },

  LinkTrack: (context, device, track, trait, input) =>
    editGraph(context, trait, (editor) => linkTrack(editor, trackOf(context, device, track), input)),
};
