import './devices.css';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import type { ManagerKindInfo } from '../../../core/devices/info.ts';
import { PHONE_KIND } from '../../../core/phone/link.ts';
import { run, useQuery } from '../../engine/commands.ts';
import { useEngine } from '../../engine/state.ts';
import { chooseFile } from '../../services/files.ts';
import { useFocus } from '../../services/focus.ts';
import { Button } from '../../ui/Button.tsx';
import { MenuButton } from '../../ui/Menu.tsx';
import { Empty, Toolbar } from '../../ui/Panel.tsx';
import { AddManagerDialog } from './AddManagerDialog.tsx';
import { AddPhoneDialog } from './AddPhoneDialog.tsx';
import { DeviceDetails } from './DeviceDetails.tsx';
import { ManagerGroup } from './DeviceList.tsx';
import { AddOutputButton, OutputList } from './Outputs.tsx';
import { addSimulator } from './simulator.ts';

export function DeviceManager(): ReactNode {
  const managers = useEngine((state) => state.managers);
  const devices = useEngine((state) => state.devices);
  const focused = useFocus((focus) => focus.device);
  const kinds = useQuery(null, 'ListManagerKinds') ?? [];
  const [adding, setAdding] = useState<ManagerKindInfo>();
  const [pairing, setPairing] = useState(false);
  const newest = devices.findLast(({ enabled }) => enabled)?.manager;
  const selected =
    devices.find(({ name }) => name === focused) ??
    devices.find(({ enabled, manager }) => enabled && manager === newest) ??
    devices.at(0);

  // A new manager comes last, often below the edge of the list.
  const list = useRef<HTMLDivElement>(null);
  const listed = useRef(managers.length);
  useEffect(() => {
    if (managers.length > listed.current) list.current?.lastElementChild?.scrollIntoView({ block: 'nearest' });
    listed.current = managers.length;
  }, [managers.length]);
  useEffect(() => {
    list.current?.querySelector('.device-row[data-selected]')?.scrollIntoView({ block: 'nearest' });
  }, [selected?.name]);

  async function addManager(kind: ManagerKindInfo): Promise<void> {
    if (kind.kind === PHONE_KIND) return setPairing(true);
    const extensions = kind.address?.extensions;
    if (kind.address && !extensions) return setAdding(kind);
    const filters = [{ name: kind.address?.label ?? '', extensions: extensions ?? [] }];
    const address = extensions ? await chooseFile({ mode: 'open', title: kind.label, action: 'Add', filters }) : '';
    if (address !== null) await run('AddManager', kind.kind, address);
  }

  const sorted = kinds.toSorted((a, b) => a.label.localeCompare(b.label, 'en'));
  const isAdded = (kind: ManagerKindInfo): boolean => !kind.address && managers.some(({ name }) => name === kind.kind);
  const add = sorted
    .filter((kind) => !isAdded(kind))
    .map((kind) => ({ label: kind.address ? `${kind.label}…` : kind.label, perform: () => addManager(kind) }));
  const added = sorted
    .filter(isAdded)
    .map((kind) => ({ label: `${kind.label}: added`, disabled: true, perform: () => addManager(kind) }));
  const simulate = sorted
    .filter((kind) => kind.simulator)
    .map(({ kind, label }) => ({ label: `Simulated ${label}`, perform: () => addSimulator(kind) }));

  return (
    <>
      <Toolbar>
        <MenuButton label="Add" groups={[add, added]} />
        <Button onPress={() => setPairing(true)}>Add phone</Button>
        <MenuButton label="Simulate" groups={[simulate]} />
        <AddOutputButton />
      </Toolbar>
      {managers.length === 0 ? (
        <Empty title="No devices yet" text="Add the source that your devices come from, or try a simulated one." />
      ) : (
        <div className="manager-list" ref={list}>
          {managers.map((manager) => (
            <ManagerGroup
              key={manager.name}
              manager={manager}
              kind={kinds.find(({ kind }) => kind === manager.kind)}
              devices={devices.filter((device) => device.manager === manager.name)}
              selected={selected}
            />
          ))}
        </div>
      )}
      <OutputList />
      {selected && <DeviceDetails key={selected.name} device={selected} />}
      {pairing && <AddPhoneDialog onClose={() => setPairing(false)} />}
      {adding && <AddManagerDialog kind={adding} onClose={() => setAdding(undefined)} />}
    </>
  );
}
