import type { ReactNode } from 'react';
import { call } from '../../engine/commands.ts';
import { usePendingDeletion } from '../../services/itemActions.ts';
import { Dialog } from '../../ui/Dialog.tsx';

export function DeleteDialog(): ReactNode {
  const pending = usePendingDeletion((state) => state.pending);
  if (!pending) return null;
  const { names, takes } = pending;
  const close = (): void => usePendingDeletion.setState({ pending: undefined });

  async function confirm(): Promise<void> {
    // A controller or a script may have changed the selection since the question was put.
    await call('SelectItem', ...names);
    await call('ClearSelected');
    close();
  }

  const title = names.length === 1 ? `Delete “${names[0]}”?` : `Delete ${names.length} items?`;
  return (
    <Dialog title={title} action="Delete" onSubmit={confirm} onClose={close}>
      <p>
        {takes === 1 ? '1 recorded take goes' : `${takes} recorded takes go`} too. Undo can bring everything back only
        while this project stays open.
      </p>
    </Dialog>
  );
}
