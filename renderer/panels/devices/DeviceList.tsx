import { Settings2, Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { DeviceInfo, ManagerInfo, ManagerKindInfo } from '../../../core/devices/info.ts';
import { run } from '../../engine/commands.ts';
import { useFocus } from '../../services/focus.ts';
import { IconButton, onOff } from '../../ui/Button.tsx';
import { CommitField, Switch } from '../../ui/fields.tsx';
import { Badge, Dot } from '../../ui/Panel.tsx';
import { ManagerOptionsDialog } from './ManagerOptionsDialog.tsx';

function DeviceRow({ device, selected }: { device: DeviceInfo; selected: boolean }): ReactNode {
  const [renaming, setRenaming] = useState(false);
  const { name, enabled, level, status } = device;
  const select = (chosen = name): void => useFocus.setState({ device: chosen });
  const rename = async (text: string): Promise<void> => {
    if ((await run('RenameDevice', name, text)) !== undefined) select(text.trim());
  };
  return (
    <li className="list-row device-row" data-selected={selected || undefined} onClick={() => select()}>
      <Switch label={`Enable ${name}`} on={enabled} onChange={(on) => run('EnableDevice', name, onOff(on))} />
      {renaming ? (
        <CommitField
          label="Device name"
          className="grow"
          autoFocus
          value={name}
          onCommit={rename}
          onDone={() => setRenaming(false)}
        />
      ) : (
        <button
          className="name-button clip grow"
          title="Double-click or press F2 to rename"
          onDoubleClick={() => setRenaming(true)}
          onKeyDown={(event) => event.key === 'F2' && setRenaming(true)}
        >
          {name}
        </button>
      )}
      <span className="hint clip device-status" title={device.advice ?? status}>
        {status}
      </span>
      <Dot tone={level} />
    </li>
  );
}

function counted(counters: Record<string, number>): string {
  return Object.entries(counters)
    .map(([name, count]) => `${count.toLocaleString('en')} ${name}`)
    .join(' · ');
}

interface GroupProps {
  manager: ManagerInfo;
  kind: ManagerKindInfo | undefined;
  devices: DeviceInfo[];
  selected: DeviceInfo | undefined;
}

export function ManagerGroup({ manager, kind, devices, selected }: GroupProps): ReactNode {
  const [configuring, setConfiguring] = useState(false);
  const { name, enabled, level, status, advice, address, simulated, counters } = manager;
  return (
    <div className="manager" role="group" aria-label={name}>
      <div className="list-row manager-row">
        <Switch label={`Enable ${name}`} on={enabled} onChange={(on) => run('EnableManager', name, onOff(on))} />
        <strong>{kind?.label ?? manager.kind}</strong>
        {simulated && <Badge tone="warning">Simulated</Badge>}
        <span className="hint clip grow" title={address}>
          {address}
        </span>
        {Boolean(kind?.options?.length) && (
          <IconButton icon={Settings2} label={`Options of ${name}`} onPress={() => setConfiguring(true)} />
        )}
        <IconButton icon={Trash2} label={`Remove ${name}`} onPress={() => run('RemoveManager', name)} />
      </div>
      <div className="manager-health">
        <p>
          <span data-tone={level}>{status}</span>
          {enabled && Object.keys(counters).length > 0 && <span className="hint counters"> · {counted(counters)}</span>}
        </p>
        {advice && <p className="hint">{advice}</p>}
      </div>
      <ul>
        {devices.map((device) => (
          <DeviceRow key={device.name} device={device} selected={device === selected} />
        ))}
      </ul>
      {configuring && kind && (
        <ManagerOptionsDialog manager={manager} kind={kind} onClose={() => setConfiguring(false)} />
      )}
    </div>
  );
}
