import { MoreHorizontal, Workflow } from 'lucide-react';
import type { ReactNode } from 'react';
import { deadFor, describeFault } from '../../../core/devices/dead.ts';
import type { Project, Trait } from '../../../core/project/project.ts';
import { chosenTake, layoutOf, takesOf, traitName } from '../../../core/project/traits.ts';
import type { TraitSource } from '../../../core/protocol/messages.ts';
import { run } from '../../engine/commands.ts';
import { useStatus } from '../../engine/state.ts';
import { showPanel } from '../../services/dock.ts';
import { useFocus } from '../../services/focus.ts';
import { IconButton } from '../../ui/Button.tsx';
import { formatFixed, Select } from '../../ui/fields.tsx';
import { MenuButton } from '../../ui/Menu.tsx';
import { Badge, LiveText, type Tone } from '../../ui/Panel.tsx';
import type { Modifiers } from '../../ui/selection.ts';
import { characterChoices } from './characterChoices.ts';
import { SwitchCells } from './columns.tsx';
import { describeTake, NEW_TAKE } from './TakeChoosers.tsx';

const SOURCE_TONES: Record<TraitSource, Tone> = {
  keys: 'off',
  frozen: 'waiting',
  recording: 'error',
  take: 'accent',
  live: 'ok',
};

function Value({ project, trait }: { project: Project; trait: Trait }): ReactNode {
  const shown = layoutOf(project, trait).channels.slice(0, 6);
  return (
    <div className="trait-value" data-testid="trait-value">
      {shown.map(({ name, unit }, index) => (
        <span key={name} title={name}>
          {shown.length > 1 && <span className="part">{name.at(-1)}</span>}
          <LiveText
            text={({ traits }) => {
              const value = traits[trait.id]?.[index];
              return value === undefined ? '' : formatFixed(value, unit === '°' || unit === 'mm' ? 1 : 2);
            }}
          />
        </span>
      ))}
    </div>
  );
}

function Source({ trait }: { trait: string }): ReactNode {
  const source = useStatus((status) => status.sources[trait] ?? 'keys');
  const faults = useStatus((status) => deadFor(status.deadDevices, trait).map(describeFault).join('\n'));
  if (!faults || (source !== 'live' && source !== 'recording'))
    return <Badge tone={SOURCE_TONES[source]}>{source}</Badge>;
  return (
    <span className="row" title={faults}>
      <Badge tone={source === 'live' ? 'warning' : 'error'}>no signal</Badge>
    </span>
  );
}

interface TraitRowProps {
  project: Project;
  trait: Trait;
  selected: boolean;
  /** Whether its graph and takes are the ones on show. */
  focused: boolean;
  onPick(keys: Modifiers): void;
}

export function TraitRow({ project, trait, selected, focused, onPick }: TraitRowProps): ReactNode {
  const name = traitName(project, trait);
  const takes = takesOf(project, trait);
  const chosen = chosenTake(project, trait);
  const openGraph = (): void => {
    useFocus.setState({ trait: trait.id });
    showPanel('graph');
  };

  return (
    <tr
      data-selected={selected || undefined}
      data-focused={focused || undefined}
      data-member={project.characters[trait.character ?? ''] ? true : undefined}
    >
      <th scope="row" aria-label={name} onClick={onPick}>
        <div className="row">
          <button
            className="name-button clip grow"
            title={`${name}: double-click to open its graph`}
            aria-pressed={selected}
            onDoubleClick={openGraph}
            onKeyDown={(event) => event.key === 'Enter' && openGraph()}
          >
            {name}
          </button>
          <Source trait={trait.id} />
        </div>
      </th>
      <td onClick={onPick}>
        <Value project={project} trait={trait} />
      </td>
      <SwitchCells project={project} traits={[trait]} name={name}>
        <td>
          <Select
            label={`Take of ${name}`}
            className="take-select"
            disabled={trait.locked}
            value={String(chosen?.number ?? '')}
            options={[
              ...(chosen ? [] : [{ value: '', label: 'No take', disabled: true }]),
              ...takes.map((take) => ({ value: String(take.number), label: describeTake(project, take) })),
              { value: NEW_TAKE, label: 'Add an empty take' },
            ]}
            onChange={(value) => (value === NEW_TAKE ? run('AddTake', name) : run('ChooseTake', name, value))}
          />
        </td>
      </SwitchCells>
      <td className="more-column">
        <IconButton icon={Workflow} label={`Open the graph of ${name}`} onPress={openGraph} />
        <MenuButton
          iconOnly
          icon={MoreHorizontal}
          variant="quiet"
          label={`More for ${name}`}
          groups={[
            characterChoices(project, [trait]),
            [
              {
                label: "Delete this trait's chosen take",
                disabled: !chosen,
                perform: () => chosen && run('DeleteTake', name, chosen.number),
              },
              { label: 'Remove the trait and its takes', perform: () => run('RemoveTrait', name) },
            ],
          ]}
        />
      </td>
    </tr>
  );
}
