import type { ReactNode } from 'react';
import { ListBox, ListBoxItem } from 'react-aria-components';
import { EXPORT_PRESETS, NAME_TOKENS, TARGETS, UNITS } from '../../../core/export/options.ts';
import { inOrder } from '../../../core/project/project.ts';
import { formatFrameRate } from '../../../core/time/frameRate.ts';
import { useQuery } from '../../engine/commands.ts';
import { useProject } from '../../engine/state.ts';
import { chooseFile, folderOf } from '../../services/files.ts';
import { Button } from '../../ui/Button.tsx';
import { Field, NumberField, Select, Switch, TextInput } from '../../ui/fields.tsx';
import { ReductionFields } from '../../ui/ReductionFields.tsx';
import { countsSeconds, holdsKeys, sourceChoices, useExportForm, type ExportForm } from './exportForm.ts';

const EXTENSION = /(\.\w*)?$/;
const SPACE_CHOICES = [
  { value: 'hierarchy', label: 'Hierarchy, with parents' },
  { value: 'world', label: 'Baked world space' },
] as const;
const RANGE_CHOICES = [
  { value: 'timeline', label: "The timeline's" },
  { value: 'take', label: "The take's own" },
  { value: 'given', label: 'These frames' },
] as const;
const TARGET_CHOICES = [
  { value: '' as const, label: 'Any application' },
  ...TARGETS.map((value) => ({ value, label: EXPORT_PRESETS[value].label })),
];

function set(change: Partial<ExportForm>): void {
  useExportForm.setState(change);
}

function chooseTarget(target: ExportForm['target']): void {
  if (!target) return set({ target });
  const { extension, units, space } = EXPORT_PRESETS[target];
  set({ target, units, space, name: useExportForm.getState().name.replace(EXTENSION, `.${extension}`) });
}

function Items({ single }: { single: boolean }): ReactNode {
  const items = useProject((project) => project.items);
  const chosen = useExportForm((form) => form.items);
  const usual = single ? "the take's item, or else the camera" : 'all cameras, lights and driven items';
  return (
    <div className="field export-items">
      <span>Items</span>
      <ListBox
        aria-label="Items"
        className="list export-list"
        selectionMode="multiple"
        escapeKeyBehavior="none"
        selectedKeys={chosen}
        onSelectionChange={(keys) => set({ items: keys === 'all' ? Object.keys(items) : [...keys].map(String) })}
      >
        {inOrder(items).map(({ id, name }) => (
          <ListBoxItem key={id} id={id} textValue={name} className="list-row">
            <span className="clip">{name}</span>
          </ListBoxItem>
        ))}
      </ListBox>
      <p className="hint">{chosen.length > 0 ? `${chosen.length} picked.` : `With none picked: ${usual}.`}</p>
    </div>
  );
}

export function ExportFields(): ReactNode {
  const form = useExportForm();
  const project = useProject((whole) => whole);
  const formats = useQuery(null, 'ListExportFormats') ?? [];
  const extension = EXTENSION.exec(form.name.trim())?.[0].slice(1).toLowerCase() ?? '';
  const format = formats.find(({ extensions }) => extensions.includes(extension));
  const formatChoices = formats.flatMap(({ label, extensions }) =>
    extensions.map((value) => ({ value, label: `${label} (.${value})` })),
  );
  const single = format?.single ?? false;
  const given = form.range === 'given';

  async function browse(): Promise<void> {
    const filters = (format ? [format] : formats).map(({ label, extensions }) => ({ name: label, extensions }));
    const { folder, name: suggestedName } = form;
    const path = await chooseFile({
      mode: 'save',
      title: 'Export to',
      action: 'Choose',
      filters,
      folder,
      suggestedName,
    });
    if (path) set({ folder: folderOf(path), name: path.slice(folderOf(path).length) });
  }

  return (
    <div className="export-fields">
      <Items single={single} />
      <div className={form.source === 'search' ? undefined : 'export-wide'}>
        <Field label="Takes">
          <Select
            value={form.source}
            options={sourceChoices(project, form.search)}
            onChange={(source) => set({ source })}
          />
        </Field>
      </div>
      {form.source === 'search' && (
        <Field label="Search">
          <TextInput value={form.search} onChange={(search) => set({ search })} />
        </Field>
      )}
      <Field label="Preset">
        <Select value={form.target} options={TARGET_CHOICES} onChange={chooseTarget} />
      </Field>
      <Field label="Format">
        <Select
          value={format ? extension : ''}
          options={format ? formatChoices : [{ value: '', label: 'Choose one', disabled: true }, ...formatChoices]}
          onChange={(value) => set({ target: '', name: form.name.trim().replace(EXTENSION, `.${value}`) })}
        />
      </Field>
      <Field label="Space">
        <Select
          value={single ? 'world' : form.space}
          disabled={single}
          options={SPACE_CHOICES}
          onChange={(space) => set({ space, target: '' })}
        />
      </Field>
      <div className="export-pair">
        <Field label="Units">
          <Select value={form.units} options={UNITS} onChange={(units) => set({ units, target: '' })} />
        </Field>
        <Field label="Frame rate">
          <TextInput
            value={form.rate}
            placeholder={formatFrameRate(project.scene.frameRate)}
            onChange={(rate) => set({ rate })}
          />
        </Field>
      </div>
      <Field label="Range">
        <Select value={form.range} options={RANGE_CHOICES} onChange={(range) => set({ range })} />
      </Field>
      <div className="export-pair">
        {given && (
          <Field label="First">
            <NumberField value={form.first} onCommit={(first) => set({ first: Math.round(first) })} />
          </Field>
        )}
        {given && (
          <Field label="Last">
            <NumberField value={form.last} onCommit={(last) => set({ last: Math.round(last) })} />
          </Field>
        )}
        <Field label="Step">
          <NumberField value={form.step} onCommit={(step) => set({ step: Math.max(1, Math.round(step)) })} />
        </Field>
      </div>
      {countsSeconds(form) && (
        <div className="export-full">
          <Switch
            labelled
            label="Start at zero"
            on={form.startAtZero}
            onChange={(startAtZero) => set({ startAtZero })}
          />
        </div>
      )}
      {holdsKeys(form) && (
        <div className="export-full">
          <ReductionFields value={form} onChange={set} />
        </div>
      )}
      <div className="export-full export-folder">
        <Field label="Folder">
          <TextInput value={form.folder} onChange={(folder) => set({ folder })} />
        </Field>
        <Button onPress={browse}>Browse…</Button>
      </div>
      <div className="export-full">
        <Field
          label="File name"
          hint={`May hold ${NAME_TOKENS.map((token) => `{${token}}`).join(' ')}. {take:3} gives 007.`}
        >
          <TextInput autoFocus value={form.name} onChange={(name) => set({ name })} />
        </Field>
      </div>
    </div>
  );
}
