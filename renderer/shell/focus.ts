import { create } from 'zustand';
import { inOrder, type Trait } from '../../core/project/project.ts';
import { useProject } from '../engine/state.ts';

/** What the panels are looking at. The selection of items is the engine's, since commands act on it. */
export const useFocus = create<{ trait: string | null; device: string | null }>(() => ({ trait: null, device: null }));

/** The trait whose graph and takes are on show: the one last picked, or else the first. */
export function useFocusedTrait(): Trait | undefined {
  const id = useFocus((focus) => focus.trait);
  return useProject(({ traits }) => (id === null ? undefined : traits[id]) ?? inOrder(traits).at(0));
}
