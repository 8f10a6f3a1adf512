import type { ReactNode } from 'react';
import { inOrder } from '../../../core/project/project.ts';
import { useProject } from '../../engine/state.ts';
import { chooseFile, folderOf } from '../../services/files.ts';
import { Button } from '../../ui/Button.tsx';
import { Field, NumberField, Select, Switch, TextInput } from '../../ui/fields.tsx';
import { chosenLabel, passChoices } from '../../widgets/passChoices.ts';
import { choicesFor, sizeOf, useReviewForm, type ReviewForm } from './reviewForm.ts';

const FORMATS = [
  { value: 'video', label: 'Video (MP4, or else WebM)' },
  { value: 'png', label: 'PNG sequence' },
] as const;

function set(change: Partial<ReviewForm>): void {
  useReviewForm.setState(change);
}

async function browse(): Promise<void> {
  const { folder, name, format } = useReviewForm.getState();
  const filters = [{ name: 'Review copy', extensions: format === 'png' ? ['png'] : ['mp4', 'webm'] }];
  const title = 'Render to';
  const path = await chooseFile({ mode: 'save', title, action: 'Choose', filters, folder, suggestedName: name });
  if (path) set({ folder: folderOf(path), name: path.slice(folderOf(path).length) });
}

export function ReviewFields({ disabled }: { disabled: boolean }): ReactNode {
  const form = useReviewForm();
  const project = useProject((whole) => whole);
  const camera = project.items[form.camera];
  const cameras = inOrder(project.items).filter(({ type }) => type === 'camera');
  return (
    <fieldset className="review-fields" disabled={disabled}>
      <div className="review-half">
        <Field label="Takes">
          <Select
            value={form.take}
            options={[{ value: '', label: chosenLabel(project) }, ...passChoices(project)]}
            onChange={(id) => set(choicesFor(project, project.passes[id]))}
          />
        </Field>
      </div>
      <Field label="First">
        <NumberField value={form.first} onCommit={(first) => set({ first: Math.round(first) })} />
      </Field>
      <Field label="Last">
        <NumberField value={form.last} onCommit={(last) => set({ last: Math.round(last) })} />
      </Field>
      <div className="review-half">
        <Field label="Camera">
          <Select
            value={form.camera}
            options={cameras.map(({ id, name }) => ({ value: id, label: name }))}
            onChange={(id) => set({ camera: id })}
          />
        </Field>
      </div>
      <Field label="Width">
        <NumberField value={form.width} step={2} onCommit={(width) => set({ width: 2 * Math.round(width / 2) })} />
      </Field>
      <Field label="Height">
        <NumberField disabled value={camera ? sizeOf(camera, form.width).height : 0} onCommit={() => {}} />
      </Field>
      <div className="review-half">
        <Field label="Format">
          <Select value={form.format} options={FORMATS} onChange={(format) => set({ format })} />
        </Field>
      </div>
      <div className="review-half">
        <Field label="Name">
          <TextInput autoFocus value={form.name} onChange={(name) => set({ name })} />
        </Field>
      </div>
      <div className="row review-full review-folder">
        <div className="grow">
          <Field label="Folder">
            <TextInput value={form.folder} onChange={(folder) => set({ folder })} />
          </Field>
        </div>
        <Button onPress={browse}>Browse…</Button>
      </div>
      <div className="row review-full" role="group" aria-label="Burn in">
        <span>Burn in</span>
        <Switch labelled label="Slate" on={form.slate} onChange={(slate) => set({ slate })} />
        <Switch labelled label="Timecode" on={form.timecode} onChange={(timecode) => set({ timecode })} />
        <Switch labelled label="Lens" on={form.lens} onChange={(lens) => set({ lens })} />
      </div>
    </fieldset>
  );
}
