import './studio.css';
import { Plus } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { inOrder } from '../../core/project/project.ts';
import { useProject } from '../engine/state.ts';
import { useFocusedTrait } from '../shell/focus.ts';
import { Button } from '../ui/Button.tsx';
import { Empty, Toolbar } from '../ui/Panel.tsx';
import { AddTraitDialog } from './AddTraitDialog.tsx';
import { MasterSwitches } from './MasterSwitches.tsx';
import { TraitRow } from './TraitRow.tsx';

export function StudioPanel(): ReactNode {
  const project = useProject((state) => state);
  const focused = useFocusedTrait();
  const [adding, setAdding] = useState(false);
  const traits = inOrder(project.traits);
  const narrow = (label: string): ReactNode => <th className="centre switch-column">{label}</th>;

  return (
    <>
      <Toolbar>
        <MasterSwitches />
        <span className="grow" />
        <Button icon={Plus} onPress={() => setAdding(true)}>
          Add trait…
        </Button>
      </Toolbar>
      {traits.length === 0 ? (
        <Empty
          title="No traits yet"
          text="A trait is an item's motion, or one of its channels, that you can drive and record. Add one to begin."
        />
      ) : (
        <div className="scroll">
          <table className="table traits" aria-label="Traits">
            <thead>
              <tr>
                <th>Name</th>
                <th className="value-column">Value</th>
                {narrow('Lock')}
                {narrow('Active')}
                <th className="take-column">Take</th>
                {narrow('Freeze')}
                {narrow('Rec')}
                {narrow('Play')}
                <th className="more-column" aria-label="More" />
              </tr>
            </thead>
            <tbody>
              {traits.map((trait) => (
                <TraitRow key={trait.id} project={project} trait={trait} selected={trait === focused} />
              ))}
            </tbody>
          </table>
        </div>
      )}
      {adding && <AddTraitDialog onClose={() => setAdding(false)} />}
    </>
  );
}
