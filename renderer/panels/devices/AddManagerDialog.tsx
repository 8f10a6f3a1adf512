import { useState, type ReactNode } from 'react';
import type { ManagerKindInfo } from '../../../core/devices/info.ts';
import { call } from '../../engine/commands.ts';
import { Dialog } from '../../ui/Dialog.tsx';
import { Field, TextInput } from '../../ui/fields.tsx';

export function AddManagerDialog({ kind, onClose }: { kind: ManagerKindInfo; onClose(): void }): ReactNode {
  const [address, setAddress] = useState(kind.address?.usual ?? '');
  return (
    <Dialog
      title={`Add ${kind.label}`}
      action="Add"
      onSubmit={() => call('AddManager', kind.kind, address).then(onClose)}
      onClose={onClose}
    >
      <Field label={kind.address?.label ?? 'Address'} hint={kind.address?.help}>
        <TextInput autoFocus value={address} onChange={setAddress} placeholder={kind.address?.example} />
      </Field>
    </Dialog>
  );
}
