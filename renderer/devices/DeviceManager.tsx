import './devices.css';
import { FlaskConical, Plus } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { ManagerKindInfo } from '../../core/devices/info.ts';
import { run, useQuery } from '../engine/commands.ts';
import { useEngine } from '../engine/state.ts';
import { useFocus } from '../shell/focus.ts';
import { MenuButton } from '../ui/Menu.tsx';
import { Empty, Toolbar } from '../ui/Panel.tsx';
import { AddManagerDialog } from './AddManagerDialog.tsx';
import { DeviceDetails } from './DeviceDetails.tsx';
import { ManagerGroup } from './DeviceList.tsx';
import { addSimulator } from './simulator.ts';

export function DeviceManager(): ReactNode {
  const managers = useEngine((state) => state.managers);
  const devices = useEngine((state) => state.devices);
  const focused = useFocus((focus) => focus.device);
  const kinds = useQuery(null, 'ListManagerKinds') ?? [];
  const [adding, setAdding] = useState<ManagerKindInfo>();
  const selected =
    devices.find(({ name }) => name === focused) ?? devices.find(({ enabled }) => enabled) ?? devices.at(0);

  const add = kinds.map((kind) => ({
    label: kind.address ? `${kind.label}…` : kind.label,
    perform: () => (kind.address ? setAdding(kind) : run('AddManager', kind.kind)),
  }));
  const simulate = kinds
    .filter((kind) => kind.simulator)
    .map(({ kind, label }) => ({ label: `Simulated ${label}`, perform: () => addSimulator(kind) }));

  return (
    <>
      <Toolbar>
        <MenuButton label="Add" icon={Plus} groups={[add]} />
        <MenuButton label="Simulate" icon={FlaskConical} groups={[simulate]} />
      </Toolbar>
      {managers.length === 0 ? (
        <Empty title="No devices yet" text="Add the source that your devices come from, or try a simulated one." />
      ) : (
        <div className="manager-list">
          {managers.map((manager) => (
            <ManagerGroup
              key={manager.name}
              manager={manager}
              label={kinds.find(({ kind }) => kind === manager.kind)?.label ?? manager.kind}
              devices={devices.filter((device) => device.manager === manager.name)}
              selected={selected}
            />
          ))}
        </div>
      )}
      {selected && <DeviceDetails device={selected} />}
      {adding && <AddManagerDialog kind={adding} onClose={() => setAdding(undefined)} />}
    </>
  );
}
