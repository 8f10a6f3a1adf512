import { Circle, Lock, Play, Power, Snowflake, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import type { TraitColumn } from '../../../core/commands/traits.ts';
import type { Project, Trait } from '../../../core/project/project.ts';
import { traitName } from '../../../core/project/traits.ts';
import { run } from '../../engine/commands.ts';
import { Button, classes, onOff } from '../../ui/Button.tsx';

const COLUMNS: Record<TraitColumn, { label: string; icon: LucideIcon; tone?: string; isOn(trait: Trait): boolean }> = {
  lock: { label: 'Lock', icon: Lock, tone: 'warning', isOn: (trait) => trait.locked },
  active: { label: 'Active', icon: Power, isOn: (trait) => trait.active },
  freeze: { label: 'Freeze', icon: Snowflake, isOn: (trait) => trait.frozen !== null },
  rec: { label: 'Rec', icon: Circle, tone: 'record', isOn: (trait) => trait.record },
  play: { label: 'Play', icon: Play, isOn: (trait) => trait.play },
};

interface SwitchesProps {
  project: Project;
  traits: Trait[];
  /** Completes each switch's label: "Rec …". */
  name: string;
  /** Makes them the table's headings. */
  heading?: boolean;
}

/** One switch for any number of traits. It turns all of them on, unless all that it can change are on. */
function ColumnSwitch({ project, traits, name, heading, column }: SwitchesProps & { column: TraitColumn }): ReactNode {
  const { label, icon, tone, isOn } = COLUMNS[column];
  const free = traits.filter((trait) => column === 'lock' || !trait.locked);
  const some = traits.some(isOn);
  const mixed = some && !traits.every(isOn);
  const Cell = heading ? 'th' : 'td';
  return (
    <Cell className="centre switch-column">
      <Button
        variant="quiet"
        className={classes(heading ? 'column-heading' : 'toggle', tone)}
        icon={heading ? undefined : icon}
        hint={`${label} ${name}`}
        aria-label={`${label} ${name}`}
        aria-pressed={mixed ? 'mixed' : some}
        data-selected={some || undefined}
        isDisabled={free.length === 0}
        onPress={() =>
          run('SetTraits', column, onOff(!free.every(isOn)), ...free.map((trait) => traitName(project, trait)))
        }
      >
        {heading && label}
      </Button>
    </Cell>
  );
}

/** The five switch columns of a row. The child is the Take cell, which stands among them. */
export function SwitchCells({ children, ...props }: SwitchesProps & { children: ReactNode }): ReactNode {
  return (
    <>
      <ColumnSwitch {...props} column="lock" />
      <ColumnSwitch {...props} column="active" />
      {children}
      <ColumnSwitch {...props} column="freeze" />
      <ColumnSwitch {...props} column="rec" />
      <ColumnSwitch {...props} column="play" />
    </>
  );
}
