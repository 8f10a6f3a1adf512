import { ChevronDown, ChevronRight, MoreHorizontal } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Project, Trait } from '../../../core/project/project.ts';
import { call, run } from '../../engine/commands.ts';
import { MenuButton } from '../../ui/Menu.tsx';
import { SwitchCells } from './columns.tsx';
import { askName } from './NameDialog.tsx';
import { savePerformance } from './Performances.tsx';
import { CharacterTake } from './TakeChoosers.tsx';

interface CharacterProps {
  project: Project;
  name: string;
  traits: Trait[];
}

export function CharacterRow({
  open,
  onFold,
  ...props
}: CharacterProps & { open: boolean; onFold(): void }): ReactNode {
  const { name, traits } = props;
  const rename = (): void =>
    askName({
      title: 'Rename character',
      action: 'Rename',
      initial: name,
      submit: (next) => call('RenameCharacter', name, next),
    });
  return (
    <tr className="character-row">
      <th scope="row" aria-label={name}>
        <button className="name-button row" aria-expanded={open} onClick={onFold}>
          {open ? <ChevronDown /> : <ChevronRight />}
          <strong className="clip">{name}</strong>
        </button>
      </th>
      <td className="hint">
        {traits.length === 0
          ? 'Select traits, then move them here with Characters.'
          : `${traits.length} ${traits.length === 1 ? 'trait' : 'traits'}`}
      </td>
      <SwitchCells {...props}>
        <td>
          <CharacterTake {...props} />
        </td>
      </SwitchCells>
      <td className="more-column">
        <MenuButton
          iconOnly
          icon={MoreHorizontal}
          variant="quiet"
          label={`More for ${name}`}
          groups={[
            [{ label: 'Save as a performance…', disabled: traits.length === 0, perform: () => savePerformance(name) }],
            [
              { label: 'Rename…', perform: rename },
              { label: 'Remove the character, keep its traits', perform: () => run('RemoveCharacter', name) },
            ],
          ]}
        />
      </td>
    </tr>
  );
}
