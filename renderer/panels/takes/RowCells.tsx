import { Lock, MoreHorizontal, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { dayOf } from '../../../core/take/search.ts';
import { timecodeText } from '../../../core/time/timecode.ts';
import { Button, IconButton, Toggle } from '../../ui/Button.tsx';
import { CommitField } from '../../ui/fields.tsx';
import { MenuButton, type MenuChoice } from '../../ui/Menu.tsx';
import { CompareTick } from './CompareTick.tsx';
import { Length, Marks } from './Marks.tsx';
import { Rating } from './Rating.tsx';
import { canChange, type Label, type Subject } from './subject.ts';

const CHOICES = {
  chosen: { text: 'Chosen', pressed: true, hint: undefined },
  part: { text: 'In mix', pressed: 'mixed', hint: 'Only some of its traits are chosen. Press to choose them all' },
  none: { text: 'Choose', pressed: false, hint: undefined },
} as const;

interface CellsProps {
  subject: Subject;
  /** It stands under a row that shows the same slate and date. */
  nested: boolean;
  lens?: ReactNode;
  /** Further groups of its menu. */
  more?: MenuChoice[][];
}

/** All of a row but its heading. */
export function RowCells({ subject, nested, lens, more = [] }: CellsProps): ReactNode {
  const { which, finished, traitLocked, timecode, date } = subject;
  const fixed = !canChange(subject);
  const choice = CHOICES[subject.choice];
  const field = (id: Label, label: string, placeholder?: string): ReactNode => (
    <CommitField
      label={`${label} of ${which}`}
      className="grow in-place"
      title={subject[id]}
      placeholder={fixed ? undefined : placeholder}
      readOnly={fixed}
      value={subject[id]}
      onCommit={(text) => subject.label(id, text)}
    />
  );
  const repeated = nested ? 'field-cell repeated' : 'field-cell';

  return (
    <>
      <td className={repeated}>{field('scene', 'Scene')}</td>
      <td className={repeated}>{field('shot', 'Shot')}</td>
      <td className="end number">
        <Length subject={subject} />
      </td>
      <td>{lens}</td>
      <td className={nested ? 'number repeated' : 'number'}>
        <div>{dayOf(subject)}</div>
        <div className="hint second-line" title={timecode ? 'The timecode at its start' : undefined}>
          {timecode ? timecodeText(timecode) : new Date(date).toTimeString().slice(0, 8)}
        </div>
      </td>
      <td>
        <Rating label={`Rating of ${which}`} stars={subject.rating} disabled={fixed} onChange={subject.rate} />
      </td>
      <td className="field-cell">
        <div className="row">
          {field('note', 'Note', 'Add a note')}
          <Marks subject={subject} />
        </div>
      </td>
      <td>
        <CompareTick subject={subject} />
      </td>
      <td className="centre">
        <Button
          className="toggle choose-take"
          aria-label={`Choose ${which}`}
          aria-pressed={choice.pressed}
          hint={choice.hint}
          data-selected={subject.choice === 'chosen' || undefined}
          isDisabled={!subject.choosable}
          onPress={subject.choose}
        >
          {choice.text}
        </Button>
      </td>
      <td className="centre">
        <Toggle
          iconOnly
          icon={Lock}
          tone="warning"
          label={`Lock ${which}`}
          on={subject.locked}
          isDisabled={traitLocked || subject.open}
          onChange={subject.lock}
        />
        <IconButton icon={Trash2} label={`Delete ${which}`} isDisabled={fixed} onPress={subject.remove} />
        <MenuButton
          iconOnly
          icon={MoreHorizontal}
          variant="quiet"
          label={`More for ${which}`}
          isDisabled={!finished}
          groups={[
            [
              { label: 'Solve again', disabled: !subject.solvable || traitLocked, perform: subject.solve },
              { label: 'Duplicate', disabled: traitLocked, perform: subject.duplicate },
              { label: 'Bake to keys…', perform: subject.bake },
            ],
            ...more,
          ]}
        />
      </td>
    </>
  );
}
