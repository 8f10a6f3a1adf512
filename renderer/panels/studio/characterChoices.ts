import { inOrder, type Project, type Trait } from '../../../core/project/project.ts';
import { traitName } from '../../../core/project/traits.ts';
import { call, run } from '../../engine/commands.ts';
import type { MenuChoice } from '../../ui/Menu.tsx';
import { askName } from './NameDialog.tsx';

/** Menu entries that move the traits into a new character, into another, or out of theirs. */
export function characterChoices(project: Project, traits: Trait[]): MenuChoice[] {
  const names = traits.map((trait) => traitName(project, trait));
  return [
    {
      label: 'New character…',
      perform: () =>
        askName({
          title: 'New character',
          action: 'Add',
          hint: names.length > 0 ? `With ${names.join(', ')}.` : 'A character groups traits that are handled together.',
          submit: (name) => call('AddCharacter', name, ...names),
        }),
    },
    ...inOrder(project.characters).map(({ id, name }) => ({
      label: `Move to ${name}`,
      disabled: traits.every((trait) => trait.character === id),
      perform: () => run('AssignTraits', name, ...names),
    })),
    {
      label: 'Take out of the character',
      disabled: !traits.some((trait) => project.characters[trait.character ?? '']),
      perform: () => run('AssignTraits', 'none', ...names),
    },
  ];
}
