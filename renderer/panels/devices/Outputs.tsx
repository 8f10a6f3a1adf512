import './outputs.css';
import { Settings2, Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { OutputInfo, OutputKindInfo } from '../../../core/protocol/outputs.ts';
import { run, useQuery } from '../../engine/commands.ts';
import { useProject, useRevision } from '../../engine/state.ts';
import { IconButton, onOff } from '../../ui/Button.tsx';
import { Switch } from '../../ui/fields.tsx';
import { MenuButton } from '../../ui/Menu.tsx';
import { AddOutputDialog, ItemSelect, OutputOptionsDialog } from './outputDialogs.tsx';

export function AddOutputButton(): ReactNode {
  const kinds = useQuery(null, 'ListOutputKinds') ?? [];
  const [adding, setAdding] = useState<OutputKindInfo>();
  const entries = kinds.map((kind) => ({ label: `${kind.label}…`, perform: () => setAdding(kind) }));
  return (
    <>
      <MenuButton label="Send" groups={[entries]} />
      {adding && <AddOutputDialog kind={adding} onClose={() => setAdding(undefined)} />}
    </>
  );
}

function OutputRow({ output, kind }: { output: OutputInfo; kind: OutputKindInfo | undefined }): ReactNode {
  const [configuring, setConfiguring] = useState(false);
  const { name, enabled, address, item, level, status, advice } = output;
  return (
    <div className="manager" role="group" aria-label={`Output ${name}`}>
      <div className="list-row manager-row">
        <Switch label={`Send ${name}`} on={enabled} onChange={(on) => run('EnableOutput', name, onOff(on))} />
        <strong>{kind?.label ?? output.kind}</strong>
        <span className="hint clip grow" title={name}>
          {address}
        </span>
        {kind && (
          <IconButton icon={Settings2} label={`Options of output ${name}`} onPress={() => setConfiguring(true)} />
        )}
        <IconButton icon={Trash2} label={`Remove output ${name}`} onPress={() => run('RemoveOutput', name)} />
      </div>
      <div className="manager-health">
        <div className="row">
          <ItemSelect
            label={`Item of ${name}`}
            className="output-item"
            value={item}
            onChange={(chosen) => run('SetOutputItem', name, chosen)}
          />
          <span data-tone={level}>{status}</span>
        </div>
        {advice && <p className="hint">{advice}</p>}
      </div>
      {configuring && kind && <OutputOptionsDialog output={output} kind={kind} onClose={() => setConfiguring(false)} />}
    </div>
  );
}

export function OutputList(): ReactNode {
  const itemCount = useProject((project) => Object.keys(project.items).length);
  const outputs = useQuery(`${useRevision('outputs')} ${itemCount}`, 'ListOutputs') ?? [];
  const kinds = useQuery(null, 'ListOutputKinds') ?? [];
  if (outputs.length === 0) return null;
  return (
    <section className="manager-list output-list" aria-label="Outputs">
      <h3 className="hint">Outputs</h3>
      {outputs.map((output) => (
        <OutputRow key={output.name} output={output} kind={kinds.find(({ kind }) => kind === output.kind)} />
      ))}
    </section>
  );
}
