import { useId, useState, type ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';
import type { NodeView } from '../../../core/graph/view.ts';
import { inOrder } from '../../../core/project/project.ts';
import { traitName } from '../../../core/project/traits.ts';
import { run, type Run } from '../../engine/commands.ts';
import { useEngine, useProject } from '../../engine/state.ts';
import { CommitField, Select } from '../../ui/fields.tsx';
import { CurveEditor } from './CurveEditor.tsx';
import { useEditor } from './editorContext.ts';

interface ControlProps {
  label: string;
  value: string;
  disabled: boolean;
  set(value: string): unknown;
}

function DeviceControl({ set, ...props }: ControlProps): ReactNode {
  const names = useEngine(useShallow(({ devices }) => devices.map((device) => device.name)));
  const list = useId();
  return (
    <>
      <CommitField {...props} className="grow" list={list} placeholder="Pick or type a device" onCommit={set} />
      <datalist id={list}>
        {names.map((name) => (
          <option key={name} value={name} />
        ))}
      </datalist>
    </>
  );
}

/** What is typed counts on leaving the note, which Escape does too. */
function NoteControl({ label, value, disabled, set }: ControlProps): ReactNode {
  const [typed, setTyped] = useState<string | null>(null);
  return (
    <textarea
      className="node-note nodrag nowheel"
      aria-label={label}
      placeholder="Write a note"
      readOnly={disabled}
      value={typed ?? value}
      onChange={(event) => setTyped(event.target.value)}
      onKeyDown={(event) => event.key === 'Escape' && event.currentTarget.closest<HTMLElement>('.graph-area')?.focus()}
      onBlur={async () => {
        // A refused note stays in the field.
        if (typed === null || typed === value || (await set(typed)) !== undefined) setTyped(null);
      }}
    />
  );
}

/** Options hold ids, while commands take names. */
function ReferenceControl({ kind, set, ...props }: ControlProps & { kind: 'trait' | 'item' }): ReactNode {
  const project = useProject((state) => state);
  const entries =
    kind === 'item'
      ? inOrder(project.items).map((item) => ({ value: item.id, label: item.name }))
      : inOrder(project.traits).map((trait) => ({ value: trait.id, label: traitName(project, trait) }));
  const gone = props.value !== '' && !entries.some(({ value }) => value === props.value);
  return (
    <Select
      {...props}
      className="grow"
      options={[
        ...(gone ? [{ value: props.value, label: `A removed ${kind}`, disabled: true }] : []),
        { value: '', label: `This ${kind}` },
        ...entries,
      ]}
      onChange={(id) => set(entries.find(({ value }) => value === id)?.label ?? '')}
    />
  );
}

export function NodeOption({ node, option }: { node: string; option: NodeView['options'][number] }): ReactNode {
  const { trait, locked } = useEditor();
  const { name, kind, value, choices = [] } = option;
  const set = (text: string, edit: Run = run): unknown => edit('SetNodeOption', trait, node, name, text);
  const common = { label: `${name} of ${node}`, value, disabled: locked };
  if (kind === 'note') return <NoteControl {...common} set={set} />;
  if (kind === 'curve') return <CurveEditor {...common} set={set} />;
  return (
    <div className="node-row nodrag">
      {kind !== 'device' && <span className="hint">{name}</span>}
      {kind === 'choice' && <Select {...common} className="grow" options={choices} onChange={set} />}
      {kind === 'text' && <CommitField {...common} className="grow" onCommit={set} />}
      {kind === 'device' && <DeviceControl {...common} set={set} />}
      {(kind === 'trait' || kind === 'item') && <ReferenceControl {...common} kind={kind} set={set} />}
    </div>
  );
}
