import { Copy, Diamond, Film, Lock, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Project, Take } from '../../../core/project/project.ts';
import { hasData, traitName } from '../../../core/project/traits.ts';
import { countGaps } from '../../../core/take/gaps.ts';
import { dayOf } from '../../../core/take/search.ts';
import { timecodeText } from '../../../core/time/timecode.ts';
import { run } from '../../engine/commands.ts';
import { assetUrl } from '../../engine/token.ts';
import { Button, IconButton, onOff, Toggle } from '../../ui/Button.tsx';
import { CommitField } from '../../ui/fields.tsx';
import { Badge } from '../../ui/Panel.tsx';
import { useBaking } from './BakeDialog.tsx';
import { CompareTick } from './CompareTick.tsx';
import { Rating } from './Rating.tsx';

export const ROW_HEIGHT = 40;
const GAPS_NAMED = 8;

function Marks({ take }: { take: Take }): ReactNode {
  return (
    <>
      {take.open && <Badge tone="error">recording</Badge>}
      {take.recovered && <Badge tone="warning">recovered</Badge>}
      {take.gaps.length > 0 && (
        <span
          title={`A device gave nothing usable: ${take.gaps
            .slice(0, GAPS_NAMED)
            .map(([start, end]) => `${start.toFixed(2)} to ${end.toFixed(2)} s`)
            .join(', ')}`}
        >
          <Badge tone="warning">{countGaps(take.gaps)}</Badge>
        </span>
      )}
      {take.devices.some((device) => /simulated/i.test(device)) && <Badge tone="warning">simulated</Badge>}
      {take.speed !== 1 && <Badge>speed {take.speed}</Badge>}
    </>
  );
}

export function TakeRow({ project, take, index }: { project: Project; take: Take; index: number }): ReactNode {
  const trait = project.traits[take.trait];
  const name = traitName(project, trait);
  const { number } = take;
  const which = `take ${number} of ${name}`;
  const chosen = trait.take === take.id;
  const fixed = take.locked || trait.locked;
  const finished = hasData(take) && !take.open;
  const field = (id: 'scene' | 'shot' | 'note', label: string, placeholder?: string): ReactNode => (
    <CommitField
      label={`${label} of ${which}`}
      className="grow in-place"
      title={take[id]}
      placeholder={fixed ? undefined : placeholder}
      readOnly={fixed}
      value={take[id]}
      onCommit={(text) => run('LabelTake', name, number, id, text)}
    />
  );

  return (
    <tr data-selected={chosen || undefined} aria-rowindex={index + 2} style={{ height: ROW_HEIGHT }}>
      <td>
        <div className="thumbnail">{take.thumbnail ? <img src={assetUrl(take.thumbnail)} alt="" /> : <Film />}</div>
      </td>
      <th scope="row" title={[name, ...take.devices].join('\n')}>
        <div className="clip">Take {number}</div>
        <div className="hint clip second-line">{name}</div>
      </th>
      <td className="field-cell">{field('scene', 'Scene')}</td>
      <td className="field-cell">{field('shot', 'Shot')}</td>
      <td className="end number">{take.open ? '…' : finished ? `${(take.end - take.start).toFixed(1)} s` : 'empty'}</td>
      <td className="number">
        <div>{dayOf(take)}</div>
        <div className="hint second-line" title={take.timecode ? 'The timecode at its start' : undefined}>
          {take.timecode ? timecodeText(take.timecode) : new Date(take.date).toTimeString().slice(0, 8)}
        </div>
      </td>
      <td>
        <Rating
          label={`Rating of ${which}`}
          stars={take.rating}
          disabled={fixed}
          onChange={(stars) => run('RateTake', stars, name, number)}
        />
      </td>
      <td className="field-cell">
        <div className="row">
          {field('note', 'Note', 'Add a note')}
          <Marks take={take} />
        </div>
      </td>
      <td>
        <CompareTick take={take} label={`Compare ${which}`} />
      </td>
      <td className="centre">
        <Button
          className="toggle choose-take"
          aria-label={`Choose ${which}`}
          aria-pressed={chosen}
          data-selected={chosen || undefined}
          isDisabled={trait.locked}
          onPress={() => run('ChooseTake', name, number)}
        >
          {chosen ? 'Chosen' : 'Choose'}
        </Button>
      </td>
      <td className="centre">
        <Toggle
          iconOnly
          icon={Lock}
          tone="warning"
          label={`Lock ${which}`}
          on={take.locked}
          isDisabled={trait.locked || take.open}
          onChange={(on) => run('LockTake', name, number, onOff(on))}
        />
        <IconButton
          icon={Copy}
          label={`Duplicate ${which}`}
          isDisabled={!finished || trait.locked}
          onPress={() => run('DuplicateTake', name, number)}
        />
        <IconButton
          icon={Diamond}
          label={`Bake ${which} to keys`}
          isDisabled={!finished}
          onPress={() => useBaking.setState({ take: { trait: name, number } })}
        />
        <IconButton
          icon={Trash2}
          label={`Delete ${which}`}
          isDisabled={fixed || take.open}
          onPress={() => run('DeleteTake', name, number)}
        />
      </td>
    </tr>
  );
}
