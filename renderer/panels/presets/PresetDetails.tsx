import { useState, type ReactNode } from 'react';
import type { PresetInfo } from '../../../core/commands/presets.ts';
import { fittingDevices, likeliestDevice } from '../../../core/presets/devices.ts';
import { inOrder } from '../../../core/project/project.ts';
import { traitChannelNames } from '../../../core/project/traits.ts';
import { call, run } from '../../engine/commands.ts';
import { useEngine, useProject, useStatus } from '../../engine/state.ts';
import { focusTrait } from '../../services/focus.ts';
import { notify } from '../../services/notices.ts';
import { Button } from '../../ui/Button.tsx';
import { Dialog } from '../../ui/Dialog.tsx';
import { Field, Select } from '../../ui/fields.tsx';

export async function applyPreset(preset: string, item: string, device?: string): Promise<void> {
  const traits = await run('ApplyPreset', preset, item, device);
  if (!traits) return;
  focusTrait(traits[0]);
  notify('info', `Built ${traits.join(', ')}.`);
}

function ApplyForm({ preset, children }: { preset: PresetInfo; children: ReactNode }): ReactNode {
  const need = preset.device;
  const devices = useEngine((state) => state.devices);
  const selected = useStatus((status) => status.selection.at(-1));
  const [wanted, setWanted] = useState<{ item?: string; device?: string }>({});
  const items = inOrder(useProject((project) => project.items)).filter((item) =>
    preset.channels.every((channel) => traitChannelNames(item).includes(channel)),
  );
  const item =
    items.find(({ id }) => id === (wanted.item ?? selected)) ??
    items.find(({ type }) => type === preset.itemType) ??
    items.at(0);
  const fitting = need ? fittingDevices(need, devices).map(({ name }) => name) : [];
  const device = need ? (wanted.device ?? likeliestDevice(need, devices) ?? need.name) : undefined;
  const choices = [...new Set([...fitting, need?.name ?? '', device ?? ''])].map((name) => ({
    value: name,
    label: fitting.includes(name) ? name : `${name} (not available)`,
  }));
  if (!item) {
    return (
      <>
        <p>
          No item on the stage has {preset.channels.join(' and ')}. Add a {preset.itemType} first.
        </p>
        <div className="row">{children}</div>
      </>
    );
  }
  return (
    <>
      <div className="row wrap preset-form">
        <Field label="Item">
          <Select
            value={item.id}
            options={items.map(({ id, name }) => ({ value: id, label: name }))}
            onChange={(id) => setWanted({ ...wanted, item: id })}
          />
        </Field>
        {device !== undefined && (
          <Field label="Device">
            <Select value={device} options={choices} onChange={(name) => setWanted({ ...wanted, device: name })} />
          </Field>
        )}
        <Button variant="primary" onPress={() => applyPreset(preset.path ?? preset.name, item.name, device)}>
          Apply
        </Button>
        {children}
      </div>
      <p className="hint">
        It replaces the graph of {preset.channels.join(', ')} and keeps the takes.
        {need && ` It reads ${need.tracks.map(({ name }) => name).join(', ')}.`}
      </p>
    </>
  );
}

export function PresetDetails({ preset, onDeleted }: { preset: PresetInfo; onDeleted(): void }): ReactNode {
  const [asking, setAsking] = useState(false);
  const remove = preset.path !== null && <Button onPress={() => setAsking(true)}>Delete…</Button>;
  return (
    <div className="stack preset-details">
      <h2 className="clip">{preset.name}</h2>
      {preset.error === null ? (
        <>
          {preset.description && <p>{preset.description}</p>}
          <ApplyForm preset={preset}>{remove}</ApplyForm>
        </>
      ) : (
        <>
          <p className="problem">{preset.error}</p>
          <div className="row">{remove}</div>
        </>
      )}
      {asking && (
        <Dialog
          title="Delete preset"
          action="Delete"
          onSubmit={() => call('DeletePreset', preset.name).then(onDeleted)}
          onClose={() => setAsking(false)}
        >
          <p>The file of “{preset.name}” is deleted for good. Projects that use it keep their graphs.</p>
        </Dialog>
      )}
    </div>
  );
}
