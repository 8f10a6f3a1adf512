import type { ReactNode } from 'react';
import { performanceTakes } from '../../../core/project/characters.ts';
import { inOrder, type Project } from '../../../core/project/project.ts';
import { call, run } from '../../engine/commands.ts';
import { MenuButton } from '../../ui/Menu.tsx';
import { askName } from './NameDialog.tsx';

/** Asks for a name under which to keep the chosen takes, of one character or of all traits. */
export function savePerformance(character?: string): void {
  askName({
    title: 'Save performance',
    action: 'Save',
    hint: `Names the chosen takes of ${character ?? 'all traits'}. It replaces a performance of the same name.`,
    submit: (name) =>
      character === undefined ? call('SavePerformance', name) : call('SavePerformance', name, character),
  });
}

function rename(old: string): void {
  askName({
    title: 'Rename performance',
    action: 'Rename',
    initial: old,
    submit: (name) => call('RenamePerformance', old, name),
  });
}

/** A performance is ticked while its takes are the chosen ones. */
export function Performances({ project }: { project: Project }): ReactNode {
  const all = inOrder(project.performances);
  const noTraits = Object.keys(project.traits).length === 0;
  return (
    <MenuButton
      label="Performances"
      groups={[
        all.map((performance) => ({
          label: performance.name,
          checked: performanceTakes(project, performance).every(([trait, take]) => trait.take === take),
          perform: () => run('ChoosePerformance', performance.name),
        })),
        [{ label: 'Save the chosen takes…', disabled: noTraits, perform: () => savePerformance() }],
        all.map(({ name }) => ({ label: `Rename ${name}…`, perform: () => rename(name) })),
        all.map(({ name }) => ({ label: `Remove ${name}`, perform: () => run('RemovePerformance', name) })),
      ]}
    />
  );
}
