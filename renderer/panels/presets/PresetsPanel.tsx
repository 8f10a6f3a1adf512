import './presets.css';
import { FolderOpen, GitMerge, RefreshCw, Save } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { ListBox, ListBoxItem } from 'react-aria-components';
import type { PresetInfo } from '../../../core/commands/presets.ts';
import { useQuery } from '../../engine/commands.ts';
import { useEngine, useProject } from '../../engine/state.ts';
import { performAction } from '../../services/actions.ts';
import { chooseFile } from '../../services/files.ts';
import { Button, IconButton } from '../../ui/Button.tsx';
import { TextInput } from '../../ui/fields.tsx';
import { Badge, Empty, Toolbar } from '../../ui/Panel.tsx';
import { applyPreset, PresetDetails } from './PresetDetails.tsx';
import { PRESET_FILES, SavePresetDialog } from './SavePresetDialog.tsx';

const keyOf = ({ name, path }: PresetInfo): string => path ?? name;

function matches({ name, description, channels, device }: PresetInfo, search: string): boolean {
  const tracks = device?.tracks.map((track) => track.name) ?? [];
  const text = [name, description, ...channels, device?.name, ...tracks].join(' ').toLowerCase();
  return search
    .toLowerCase()
    .split(/\s+/)
    .every((word) => text.includes(word));
}

async function applyFile(item: string): Promise<void> {
  const path = await chooseFile({
    mode: 'open',
    title: `Apply a preset to ${item}`,
    action: 'Apply',
    filters: PRESET_FILES,
  });
  if (path) await applyPreset(path, item);
}

export function PresetsPanel(): ReactNode {
  const [version, setVersion] = useState(0);
  const [search, setSearch] = useState('');
  const [picked, setPicked] = useState<string>();
  const [saving, setSaving] = useState(false);
  const hasTraits = useProject(({ traits }) => Object.keys(traits).length > 0);
  const selected = useEngine(
    ({ project, status }) => project.items[status?.selection.at(-1) ?? '']?.name as string | undefined,
  );
  const all = useQuery(version, 'ListPresets');
  const shown = all?.filter((preset) => matches(preset, search)) ?? [];
  const preset = shown.find((each) => keyOf(each) === picked) ?? shown.at(0);
  const refresh = (): void => setVersion((last) => last + 1);

  return (
    <>
      <Toolbar>
        <TextInput
          className="preset-search"
          label="Search presets"
          placeholder="Search presets"
          value={search}
          onChange={setSearch}
        />
        <IconButton icon={RefreshCw} label="Read the presets folder again" onPress={refresh} />
        <span className="grow" />
        <Button icon={Save} isDisabled={!hasTraits} onPress={() => setSaving(true)}>
          Save preset…
        </Button>
        {selected !== undefined && (
          <Button icon={FolderOpen} hint={`Applies a preset file to ${selected}`} onPress={() => applyFile(selected)}>
            Apply file…
          </Button>
        )}
        <Button icon={GitMerge} onPress={() => performAction('file.merge')}>
          Merge project…
        </Button>
      </Toolbar>
      {preset ? (
        <div className="presets">
          <ListBox
            className="list"
            aria-label="Presets"
            selectionMode="single"
            selectionBehavior="replace"
            disallowEmptySelection
            selectedKeys={[keyOf(preset)]}
            onSelectionChange={(keys) => setPicked(String([...keys][0]))}
          >
            {shown.map((each) => (
              <ListBoxItem key={keyOf(each)} id={keyOf(each)} textValue={each.name} className="list-row">
                <span className="clip grow">{each.name}</span>
                {each.error !== null && <Badge tone="error">broken</Badge>}
                {each.character && <Badge>character</Badge>}
                <span className="hint">{each.path === null ? 'built in' : 'yours'}</span>
              </ListBoxItem>
            ))}
          </ListBox>
          <PresetDetails key={keyOf(preset)} preset={preset} onDeleted={refresh} />
        </div>
      ) : (
        all && (
          <Empty title="No preset matches" text="Search for a name, a channel or a track.">
            <Button onPress={() => setSearch('')}>Show all</Button>
          </Empty>
        )
      )}
      {saving && (
        <SavePresetDialog
          onClose={() => {
            setSaving(false);
            refresh();
          }}
        />
      )}
    </>
  );
}
