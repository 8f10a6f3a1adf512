import { create } from 'zustand';
import { ownTakes } from '../../core/project/passes.ts';
import { inOrder, type Project, type Trait } from '../../core/project/project.ts';
import { traitName } from '../../core/project/traits.ts';
import { currentProject, useProject } from '../engine/state.ts';

/** What the panels are looking at. The selection of items is the engine's, since commands act on it. */
export const useFocus = create<{
  trait: string | null;
  device: string | null;
  /** The ids of the passes and traits' takes that are being compared. Some may have been deleted since. */
  compared: string[];
}>(() => ({ trait: null, device: null, compared: [] }));

/** Whether the pass or the trait's take of that id is still there. */
export function takeExists(project: Project, id: string): boolean {
  return id in project.takes || (id in project.passes && ownTakes(project, project.passes[id]).length > 0);
}

/** The colour of each compared take, by its place in the list. */
export const COMPARE_COLOURS = [
  '#ffb454',
  '#59c2ff',
  '#aad94c',
  '#f07178',
  '#d2a6ff',
  '#95e6cb',
  '#ffee99',
  '#ff8fd0',
  '#c7c7c7',
];

/** For a trait that a command has just named. Its answer waits for the disk, and the edit may be undone by then. */
export function focusTrait(name: string): void {
  const project = currentProject();
  const trait = Object.values(project.traits).find((each) => traitName(project, each) === name);
  if (trait) useFocus.setState({ trait: trait.id });
}

/** The trait whose graph and takes are on show: the one last picked, or else the first. */
export function useFocusedTrait(): Trait | undefined {
  const id = useFocus((focus) => focus.trait);
  return useProject(({ traits }) => (id === null ? undefined : traits[id]) ?? inOrder(traits).at(0));
}
