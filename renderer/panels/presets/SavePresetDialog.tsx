import { useState, type ReactNode } from 'react';
import { PRESET_EXTENSION } from '../../../core/presets/preset.ts';
import { inOrder } from '../../../core/project/project.ts';
import { traitName } from '../../../core/project/traits.ts';
import { call, reported } from '../../engine/commands.ts';
import { useProject } from '../../engine/state.ts';
import { chooseFile } from '../../services/files.ts';
import { useFocusedTrait } from '../../services/focus.ts';
import { notify } from '../../services/notices.ts';
import { Button } from '../../ui/Button.tsx';
import { Dialog } from '../../ui/Dialog.tsx';
import { Field, Select, TextInput } from '../../ui/fields.tsx';

export const PRESET_FILES = [{ name: 'Backlot preset', extensions: [PRESET_EXTENSION] }];

export function SavePresetDialog({ onClose }: { onClose(): void }): ReactNode {
  const project = useProject((state) => state);
  const [id, setId] = useState(useFocusedTrait()?.id ?? '');
  const [name, setName] = useState('');
  const [description, setDescription] = useState('');
  const sources = [
    ...inOrder(project.traits).map((trait) => ({ value: trait.id, label: `Graph of ${traitName(project, trait)}` })),
    ...inOrder(project.characters).map((character) => ({ value: character.id, label: `Character ${character.name}` })),
  ];

  async function save(destination: string): Promise<void> {
    const path = await (id in project.characters
      ? call('SaveCharacterPreset', project.characters[id].name, destination, description)
      : call('SaveGraphPreset', traitName(project, project.traits[id]), destination, description));
    notify('info', `Saved the preset as ${path}.`);
    onClose();
  }

  async function saveElsewhere(): Promise<void> {
    const suggestedName = `${name.trim() || 'Preset'}.${PRESET_EXTENSION}`;
    const path = await chooseFile({
      mode: 'save',
      title: 'Save preset',
      action: 'Save',
      filters: PRESET_FILES,
      suggestedName,
    });
    if (path) await reported(save(path));
  }

  return (
    <Dialog
      title="Save preset"
      action="Save"
      canSubmit={name.trim() !== ''}
      onSubmit={() => save(name)}
      onClose={onClose}
    >
      <Field label="What to save">
        <Select value={id} options={sources} onChange={setId} />
      </Field>
      <Field label="Name">
        <TextInput autoFocus value={name} onChange={setName} />
      </Field>
      <Field label="Description">
        <TextInput value={description} onChange={setDescription} />
      </Field>
      <div className="row">
        <Button onPress={saveElsewhere}>Save to another folder…</Button>
      </div>
    </Dialog>
  );
}
