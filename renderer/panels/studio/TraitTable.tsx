import { X } from 'lucide-react';
import { Fragment, type ReactNode } from 'react';
import { create } from 'zustand';
import { traitsOfCharacter } from '../../../core/project/characters.ts';
import { inOrder, type Project, type Trait } from '../../../core/project/project.ts';
import { useFocus, useFocusedTrait } from '../../services/focus.ts';
import { IconButton } from '../../ui/Button.tsx';
import { clicked, NO_SELECTION, toggled, type Selection } from '../../ui/selection.ts';
import { CharacterRow } from './CharacterRow.tsx';
import { SwitchCells } from './columns.tsx';
import { WholeTake } from './TakeChoosers.tsx';
import { TraitRow } from './TraitRow.tsx';

/** Outlives the panel, which is unmounted while another tab is in front. */
const useRows = create<{ selection: Selection; folded: string[] }>(() => ({ selection: NO_SELECTION, folded: [] }));
const deselect = (): void => useRows.setState({ selection: NO_SELECTION });

export function useSelectedTraits(project: Project): Trait[] {
  return useRows((rows) => rows.selection.ids).flatMap((id) => project.traits[id] ?? []);
}

export function TraitTable({ project }: { project: Project }): ReactNode {
  const { selection, folded } = useRows();
  const selected = useSelectedTraits(project);
  const focused = useFocusedTrait();
  const loose = traitsOfCharacter(project, null);
  const groups = inOrder(project.characters).map((character) => ({
    ...character,
    traits: traitsOfCharacter(project, character),
    open: !folded.includes(character.id),
  }));
  const shown = [...loose, ...groups.flatMap(({ traits, open }) => (open ? traits : []))].map(({ id }) => id);
  const row = (trait: Trait): ReactNode => (
    <TraitRow
      key={trait.id}
      project={project}
      trait={trait}
      focused={trait === focused}
      selected={selected.includes(trait)}
      onPick={(keys) => {
        useRows.setState({ selection: clicked(selection, shown, trait.id, keys) });
        useFocus.setState({ trait: trait.id });
      }}
    />
  );

  return (
    <table className="table traits" aria-label="Traits" onKeyDown={(event) => event.key === 'Escape' && deselect()}>
      <thead>
        <tr>
          <th>
            <div className="row">
              <span className="grow">Name</span>
              {selected.length > 0 && (
                <>
                  <span data-tone="accent">{selected.length} selected</span>
                  <IconButton icon={X} label="Clear the selection" onPress={deselect} />
                </>
              )}
            </div>
          </th>
          <th className="value-column">Value</th>
          <SwitchCells
            heading
            project={project}
            traits={selected.length > 0 ? selected : inOrder(project.traits)}
            name={selected.length > 0 ? 'selected traits' : 'all traits'}
          >
            <th className="take-column">
              <WholeTake project={project} />
            </th>
          </SwitchCells>
          <th className="more-column" aria-label="More" />
        </tr>
      </thead>
      <tbody>
        {loose.map(row)}
        {groups.map(({ id, name, traits, open }) => (
          <Fragment key={id}>
            <CharacterRow
              project={project}
              name={name}
              traits={traits}
              open={open}
              onFold={() => useRows.setState({ folded: toggled(folded, id) })}
            />
            {open && traits.map(row)}
          </Fragment>
        ))}
      </tbody>
    </table>
  );
}
