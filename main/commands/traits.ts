import { switched } from '../../core/commands/args.ts';
import type { TraitColumn, traitCommands } from '../../core/commands/traits.ts';
import { linkTrack } from '../../core/graph/link.ts';
import { findNamed } from '../../core/names.ts';
import { ensureTrait, findItem, removeTrait } from '../../core/project/build.ts';
import { inOrder, type Trait } from '../../core/project/project.ts';
import { chosenTake, findTrait, MOTION, traitName } from '../../core/project/traits.ts';
import type { CommandContext, Handlers } from './context.ts';
import { editGraph, editorFor } from './graphs.ts';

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

/** A device may be absent: its wires wait for it. */
function trackOf({ workspace }: CommandContext, name: string, track: string): Parameters<typeof linkTrack>[1] {
  const device = workspace.hub.find(name);
  return { device: device?.name ?? name, track, present: device !== undefined };
}

export const traitHandlers: Handlers<typeof traitCommands> = {
  AddTrait: (context, item, channel) =>
    context.edit((draft) => traitName(draft, ensureTrait(draft, findItem(draft, item), channel))),

  RemoveTrait(context, name) {
    const { id } = findTrait(context.project, name);
    context.edit((draft) => removeTrait(draft, id));
  },

  ListTraits: (context) =>
    inOrder(context.project.traits).map((trait) => ({
      name: traitName(context.project, trait),
      item: context.project.items[trait.item].name,
      channel: trait.channel,
      ...columnsOf(trait),
      take: chosenTake(context.project, trait)?.number ?? null,
      source: context.studio.runners.get(trait.id)?.source ?? 'keys',
      value: valueOf(context, trait),
    })),

  SetTrait(context, name, column, setting) {
    const trait = findTrait(context.project, name);
    const on = switched(setting, columnsOf(trait)[column]);
    context.edit((draft) => {
      if (column === 'freeze') draft.traits[trait.id].frozen = on ? (trait.frozen ?? valueOf(context, trait)) : null;
      else draft.traits[trait.id][FIELDS[column]] = on;
    });
  },

  LinkTrack: (context, device, track, trait, input) =>
    editGraph(context, trait, (editor) => linkTrack(editor, trackOf(context, device, track), input)),

  ApplyPreset(context, preset, item, device) {
    findNamed('preset', preset, ['Handheld Camera'], String);
    return context.edit((draft) => {
      const trait = ensureTrait(draft, findItem(draft, item), MOTION);
      const editor = editorFor(context, draft, trait);
      linkTrack(editor, trackOf(context, device, 'XYZ'), 'Position');
      linkTrack(editor, trackOf(context, device, 'HPB'), 'Rotation');
      return [traitName(draft, trait)];
    });
  },
};
