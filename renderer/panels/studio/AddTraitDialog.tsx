import { useState, type ReactNode } from 'react';
import { currentCamera, inOrder } from '../../../core/project/project.ts';
import { MOTION, traitChannelNames } from '../../../core/project/traits.ts';
import { gesture } from '../../engine/commands.ts';
import { currentStatus, useProject } from '../../engine/state.ts';
import { focusTrait } from '../../services/focus.ts';
import { Dialog } from '../../ui/Dialog.tsx';
import { toggled } from '../../ui/selection.ts';

interface TickListProps {
  label: string;
  entries: { id: string; name: string }[];
  ticked: string[];
  onChange(ticked: string[]): void;
}

function TickList({ label, entries, ticked, onChange }: TickListProps): ReactNode {
  return (
    <div className="field" role="group" aria-label={label}>
      <span>{label}</span>
      <div className="list tick-list">
        {entries.map(({ id, name }) => (
          <label key={id} className="list-row">
            <input type="checkbox" checked={ticked.includes(id)} onChange={() => onChange(toggled(ticked, id))} />
            <span className="clip">{name}</span>
          </label>
        ))}
      </div>
    </div>
  );
}

export function AddTraitDialog({ onClose }: { onClose(): void }): ReactNode {
  const project = useProject((state) => state);
  const items = inOrder(project.items);
  const [itemIds, setItemIds] = useState(() => {
    const { selection } = currentStatus();
    return selection.length > 0 ? selection : [currentCamera(project)?.id ?? ''];
  });
  const [channels, setChannels] = useState([MOTION]);
  if (items.length === 0) {
    return (
      <Dialog title="Add trait" onClose={onClose}>
        <p>A trait belongs to an item, and the stage has none yet.</p>
      </Dialog>
    );
  }
  const offered = items
    .filter(({ id }) => itemIds.includes(id))
    .flatMap((item) => traitChannelNames(item).map((channel) => ({ item, channel })));
  const wanted = offered.filter(({ channel }) => channels.includes(channel));
  const existing = new Set(Object.values(project.traits).map(({ item, channel }) => `${item} ${channel}`));
  const fresh = wanted.filter(({ item, channel }) => !existing.has(`${item.id} ${channel}`));

  async function add(): Promise<void> {
    const run = gesture();
    const [first] = await Promise.all(fresh.map(({ item, channel }) => run('AddTrait', item.name, channel)));
    if (first !== undefined) focusTrait(first);
    onClose();
  }

  return (
    <Dialog title="Add trait" width={500} action="Add" canSubmit={fresh.length > 0} onSubmit={add} onClose={onClose}>
      <div className="tick-lists">
        <TickList label="Items" entries={items} ticked={itemIds} onChange={setItemIds} />
        <TickList
          label="Channels"
          entries={[...new Set(offered.map(({ channel }) => channel))].map((name) => ({ id: name, name }))}
          ticked={channels}
          onChange={setChannels}
        />
      </div>
      <p className="hint">
        Motion is position, rotation and scale together. {wanted.length === 0 && 'Tick an item and a channel.'}
        {wanted.length > 0 && fresh.length === 0 && 'All that is ticked is a trait already.'}
        {fresh.length > 0 && `This adds ${fresh.length} ${fresh.length === 1 ? 'trait' : 'traits'}.`}
      </p>
    </Dialog>
  );
}
