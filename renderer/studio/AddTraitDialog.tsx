import { useState, type ReactNode } from 'react';
import { currentCamera, inOrder } from '../../core/project/project.ts';
import { findTrait, MOTION, traitChannelNames } from '../../core/project/traits.ts';
import { call } from '../engine/commands.ts';
import { currentProject, currentStatus, useProject } from '../engine/state.ts';
import { useFocus } from '../shell/focus.ts';
import { Dialog } from '../ui/Dialog.tsx';
import { Field, Select } from '../ui/fields.tsx';

export function AddTraitDialog({ onClose }: { onClose(): void }): ReactNode {
  const project = useProject((state) => state);
  const items = inOrder(project.items);
  const [itemId, setItemId] = useState(currentStatus().selection.at(-1) ?? currentCamera(project)?.id ?? '');
  const [wanted, setWanted] = useState(MOTION);
  const item = project.items[itemId] ?? items.at(0);
  if (!item) {
    return (
      <Dialog title="Add trait" onClose={onClose}>
        <p>A trait belongs to an item, and the stage has none yet.</p>
      </Dialog>
    );
  }
  const taken = Object.values(project.traits).flatMap((trait) => (trait.item === item.id ? trait.channel : []));
  const channels = traitChannelNames(item).filter((name) => !taken.includes(name));
  const channel = channels.includes(wanted) ? wanted : channels[0];

  async function add(): Promise<void> {
    const name = await call('AddTrait', item.name, channel);
    useFocus.setState({ trait: findTrait(currentProject(), name).id });
    onClose();
  }

  return (
    <Dialog title="Add trait" action="Add" canSubmit={channels.length > 0} onSubmit={add} onClose={onClose}>
      <Field label="Item">
        <Select
          value={item.id}
          options={items.map(({ id, name }) => ({ value: id, label: name }))}
          onChange={setItemId}
        />
      </Field>
      <Field label="Channel" hint="Motion is position, rotation and scale together.">
        <Select value={channel} options={channels} onChange={setWanted} />
      </Field>
    </Dialog>
  );
}
