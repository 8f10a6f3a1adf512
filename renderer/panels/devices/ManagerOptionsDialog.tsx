import type { ReactNode } from 'react';
import type { ManagerInfo, ManagerKindInfo } from '../../../core/devices/info.ts';
import { run } from '../../engine/commands.ts';
import { Dialog } from '../../ui/Dialog.tsx';
import { PropertyField } from '../../ui/PropertyField.tsx';

interface ManagerOptionsProps {
  manager: ManagerInfo;
  kind: ManagerKindInfo;
  onClose(): void;
}

export function ManagerOptionsDialog({ manager, kind, onClose }: ManagerOptionsProps): ReactNode {
  return (
    <Dialog title={`${kind.label} options`} width={560} onClose={onClose}>
      <div className="properties">
        {kind.options?.map((spec) => (
          <PropertyField
            key={spec.name}
            spec={spec}
            explained
            value={manager.options[spec.name]}
            onCommit={(text) => run('SetManagerOption', manager.name, spec.name, text)}
          />
        ))}
      </div>
    </Dialog>
  );
}
