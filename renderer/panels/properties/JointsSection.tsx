import { useEffect, useState, type ReactNode } from 'react';
import { propertyOf, type Item } from '../../../core/scene/item.ts';
import { call, run } from '../../engine/commands.ts';
import { currentProject, useProject } from '../../engine/state.ts';
import { Select } from '../../ui/fields.tsx';

function useJoints(model: Item | undefined): string[] | undefined {
  const [found, setFound] = useState<{ asset: string; names: string[] }>();
  const [id, asset] = [model?.id, model?.rig?.asset];
  useEffect(() => {
    if (id === undefined || asset === undefined) return;
    let wanted = true;
    call('ListJoints', currentProject().items[id].name).then(
      (joints) => wanted && setFound({ asset, names: joints.map(({ name }) => name) }),
      // The model has gone meanwhile, and this with it.
      () => {},
    );
    return () => void (wanted = false);
  }, [id, asset]);
  return found?.asset === asset ? found?.names : undefined;
}

/** Makes an item of one of a model's joints. */
export function JointsSection({ item }: { item: Item }): ReactNode {
  const joints = useJoints(item) ?? [];
  return (
    <>
      <Select
        label="Make an item of a joint"
        value=""
        options={[{ value: '', label: 'Make an item of a joint…', disabled: true }, ...joints]}
        onChange={(joint) => run('AddJoint', item.name, joint)}
      />
      <p className="hint channel-note">
        A joint's item can be a parent or a target, and can be turned by hand or by a trait.
      </p>
    </>
  );
}

/** Which joint a joint's item follows. */
export function JointSection({ item }: { item: Item }): ReactNode {
  const joints = useJoints(useProject(({ items }) => items[item.parent ?? ''] as Item | undefined));
  const joint = String(propertyOf(item, 'Joint'));
  return (
    <>
      <div className="properties">
        <span className="hint">Follows</span>
        <Select
          label="Follows"
          value={joint}
          options={[...new Set([...(joints ?? []), joint])]}
          onChange={(name) => run('SetProperty', 'Joint', name, item.name)}
        />
      </div>
      <p className="hint channel-note">Its motion moves the joint on top of any clip.</p>
    </>
  );
}
