import { useMemo } from 'react';
import type { Take } from '../../../core/project/project.ts';
import { traitName } from '../../../core/project/traits.ts';
import { MAX_COMPARED } from '../../../core/protocol/messages.ts';
import { useProject } from '../../engine/state.ts';
import { COMPARE_COLOURS, useFocus } from '../../services/focus.ts';

export interface ComparedTake {
  take: Take;
  colour: string;
  /** Names, as commands take them. */
  trait: string;
  item: string;
  chosen: boolean;
}

/** The ticked takes that still exist. */
export function useCompared(): ComparedTake[] {
  const ids = useFocus((focus) => focus.compared);
  const project = useProject((whole) => whole);
  return useMemo(() => {
    const all = ids.flatMap((id, index) => {
      const take = project.takes[id];
      if (!take) return [];
      const trait = project.traits[take.trait];
      const colour = COMPARE_COLOURS[index % COMPARE_COLOURS.length];
      const item = project.items[trait.item].name;
      return [{ take, colour, trait: traitName(project, trait), item, chosen: trait.take === id }];
    });
    return all.slice(0, MAX_COMPARED);
  }, [ids, project]);
}
