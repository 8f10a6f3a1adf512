import { useState, type ReactNode } from 'react';
import { currentProject } from '../../engine/state.ts';
import { parentItems, selectedItems } from '../../services/itemActions.ts';
import { Dialog } from '../../ui/Dialog.tsx';
import { Field } from '../../ui/fields.tsx';
import { RelativeSelect } from '../../widgets/RelativeSelect.tsx';

/** What dragging a row does, for the keyboard. */
export function ParentDialog({ onClose }: { onClose(): void }): ReactNode {
  const [items] = useState(selectedItems);
  const [parent, setParent] = useState(items.at(-1)?.parent ?? null);
  const submit = (): Promise<void> => parentItems(items, currentProject().items[parent ?? '']).then(onClose);
  return (
    <Dialog title="Set parent" action="Set" onSubmit={submit} onClose={onClose}>
      <Field label="Parent" hint="What is selected keeps its place in the world.">
        <RelativeSelect label="Parent" of={items} value={parent} onChange={(item) => setParent(item?.id ?? null)} />
      </Field>
    </Dialog>
  );
}
