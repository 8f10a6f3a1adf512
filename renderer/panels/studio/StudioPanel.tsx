import './studio.css';
import { Plus } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { useProject } from '../../engine/state.ts';
import { Button } from '../../ui/Button.tsx';
import { MenuButton } from '../../ui/Menu.tsx';
import { Empty, Toolbar } from '../../ui/Panel.tsx';
import { AddTraitDialog } from './AddTraitDialog.tsx';
import { characterChoices } from './characterChoices.ts';
import { MasterSwitches } from './MasterSwitches.tsx';
import { NameDialog } from './NameDialog.tsx';
import { Performances } from './Performances.tsx';
import { TraitTable, useSelectedTraits } from './TraitTable.tsx';

export function StudioPanel(): ReactNode {
  const project = useProject((state) => state);
  const selected = useSelectedTraits(project);
  const [adding, setAdding] = useState(false);

  return (
    <>
      <Toolbar>
        <MasterSwitches />
        <span className="grow" />
        <MenuButton label="Characters" groups={[characterChoices(project, selected)]} />
        <Performances project={project} />
        <Button icon={Plus} onPress={() => setAdding(true)}>
          Add trait…
        </Button>
      </Toolbar>
      {Object.keys({ ...project.traits, ...project.characters }).length === 0 ? (
        <Empty
          title="No traits yet"
          text="A trait is an item's motion, or one of its channels, that you can drive and record. Add one to begin."
        />
      ) : (
        <div className="scroll">
          <TraitTable project={project} />
        </div>
      )}
      {adding && <AddTraitDialog onClose={() => setAdding(false)} />}
      <NameDialog />
    </>
  );
}
