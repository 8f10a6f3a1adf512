import { useState, type ReactNode } from 'react';
import type { OutputInfo, OutputKindInfo } from '../../../core/protocol/outputs.ts';
import { call, run } from '../../engine/commands.ts';
import { currentProject, currentStatus, useProject } from '../../engine/state.ts';
import { Dialog } from '../../ui/Dialog.tsx';
import { Field, Select, TextInput } from '../../ui/fields.tsx';
import { PropertyField } from '../../ui/PropertyField.tsx';

interface ItemSelectProps {
  label?: string;
  className?: string;
  value: string;
  onChange(name: string): unknown;
}

export function ItemSelect(props: ItemSelectProps): ReactNode {
  const names = Object.values(useProject((project) => project.items)).map(({ name }) => name);
  const absent = { value: props.value, label: props.value ? `${props.value} (missing)` : 'None', disabled: true };
  return <Select {...props} options={names.includes(props.value) ? names : [absent, ...names]} />;
}

/** The selected item, or else the first camera. */
function likelyItem(): string {
  const items = Object.values(currentProject().items);
  const selected = currentStatus().selection.at(-1);
  const item = items.find(({ id }) => id === selected) ?? items.find(({ type }) => type === 'camera') ?? items.at(0);
  return item?.name ?? '';
}

export function AddOutputDialog({ kind, onClose }: { kind: OutputKindInfo; onClose(): void }): ReactNode {
  const [address, setAddress] = useState(`127.0.0.1:${kind.defaultPort}`);
  const [item, setItem] = useState(likelyItem);
  return (
    <Dialog
      title={`Send ${kind.label}`}
      action="Send"
      canSubmit={item !== ''}
      problem={item === '' ? 'Add a camera to the stage first.' : undefined}
      onSubmit={() => call('AddOutput', kind.kind, address, item).then(onClose)}
      onClose={onClose}
    >
      <Field label="Send to" hint="The receiver’s address and UDP port. 127.0.0.1 is this computer.">
        <TextInput autoFocus value={address} onChange={setAddress} />
      </Field>
      <Field label="Item">
        <ItemSelect value={item} onChange={setItem} />
      </Field>
    </Dialog>
  );
}

interface OptionsProps {
  output: OutputInfo;
  kind: OutputKindInfo;
  onClose(): void;
}

export function OutputOptionsDialog({ output, kind, onClose }: OptionsProps): ReactNode {
  return (
    <Dialog title={`${kind.label} output options`} width={560} onClose={onClose}>
      <div className="properties">
        {kind.options.map((spec) => (
          <PropertyField
            key={spec.name}
            spec={spec}
            explained
            value={output.options[spec.name]}
            onCommit={(text) => run('SetOutputOption', output.name, spec.name, text)}
          />
        ))}
      </div>
    </Dialog>
  );
}
