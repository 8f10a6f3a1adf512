import { useMemo } from 'react';
import type { CommandResult } from '../../../core/commands/index.ts';
import { passChoice, passSlate, passTakes } from '../../../core/project/passes.ts';
import { takeSlate } from '../../../core/project/passNames.ts';
import type { Pass, Project, Take } from '../../../core/project/project.ts';
import { movesItem, traitName } from '../../../core/project/traits.ts';
import { MAX_COMPARED } from '../../../core/protocol/messages.ts';
import { call, run } from '../../engine/commands.ts';
import { useProject } from '../../engine/state.ts';
import { COMPARE_COLOURS, takeExists, useFocus } from '../../services/focus.ts';

/** A pass, or one trait's take. */
interface Subject {
  label: string;
  /** The name of the item whose path is shown. */
  item: string;
  chosen: boolean;
  choose(): unknown;
  path(): Promise<CommandResult<'GetMotionPath'>>;
}

export type ComparedTake = Subject & { id: string; colour: string };

function ofPass(project: Project, pass: Pass): Subject {
  const traits = passTakes(project, pass).map(({ trait }) => project.traits[trait]);
  const moving = traits.filter(movesItem);
  const leading = moving.find(({ item }) => item in pass.lenses) ?? moving.at(0) ?? traits[0];
  const item = project.items[leading.item].name;
  return {
    ...{ item, label: passSlate(pass), chosen: passChoice(project).pass === pass },
    choose: () => run('ChoosePass', pass.id),
    path: () => call('GetPassPath', pass.id, item),
  };
}

function ofTake(project: Project, take: Take): Subject {
  const trait = project.traits[take.trait];
  const [name, item] = [traitName(project, trait), project.items[trait.item].name];
  return {
    ...{ item, label: `${takeSlate(project, take)} · ${name}`, chosen: trait.take === take.id },
    choose: () => run('ChooseTake', name, take.number),
    path: () => call('GetMotionPath', item, name, take.number),
  };
}

/** The ticked takes that still exist. */
export function useCompared(): ComparedTake[] {
  const ids = useFocus((focus) => focus.compared);
  const project = useProject((whole) => whole);
  return useMemo(() => {
    const all = ids.flatMap((id, index) => {
      if (!takeExists(project, id)) return [];
      const subject = id in project.takes ? ofTake(project, project.takes[id]) : ofPass(project, project.passes[id]);
      return [{ ...subject, id, colour: COMPARE_COLOURS[index % COMPARE_COLOURS.length] }];
    });
    return all.slice(0, MAX_COMPARED);
  }, [ids, project]);
}
