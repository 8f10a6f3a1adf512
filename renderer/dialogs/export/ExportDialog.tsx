import './export.css';
import { useEffect, useState, type ReactNode } from 'react';
import { messageOf } from '../../../core/base/errors.ts';
import type { ExportedFileInfo, ExportPreview, ExportResult } from '../../../core/commands/export.ts';
import { batchWarnings } from '../../../core/export/differences.ts';
import { call, run } from '../../engine/commands.ts';
import { useEngine, useProject } from '../../engine/state.ts';
import { folderOf } from '../../services/files.ts';
import { Button } from '../../ui/Button.tsx';
import { Dialog } from '../../ui/Dialog.tsx';
import { Switch } from '../../ui/fields.tsx';
import { Warnings } from '../../ui/Warnings.tsx';
import { ExportFields } from './ExportFields.tsx';
import { optionsOf, pathOf, useExportDialog, useExportForm } from './exportForm.ts';
import { ExportWarnings } from './ExportWarnings.tsx';

interface Preview {
  /** The path and options that it answers. */
  key: string;
  files: ExportPreview;
  problem?: string;
}

function close(): void {
  useExportDialog.setState({ open: false });
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

function Files({ label, files }: { label: string; files: (ExportedFileInfo & { exists?: boolean })[] }): ReactNode {
  return (
    <ul aria-label={label} className="list export-list export-files" tabIndex={0}>
      {files.map(({ path, first, last, items, exists }) => (
        <li key={path} className="list-row">
          <span className="clip grow" title={path}>
            {path.slice(folderOf(path).length)}
          </span>
          {exists && <span className="export-exists">exists</span>}
          <span className="hint clip" title={items.join(', ')}>
            {items.length === 1 ? items[0] : counted(items.length, 'item')}, frames {first} to {last}
          </span>
        </li>
      ))}
    </ul>
  );
}

function Choices({ onDone }: { onDone(result: ExportResult): void }): ReactNode {
  const form = useExportForm();
  const project = useProject((whole) => whole);
  const [preview, setPreview] = useState<Preview>({ key: '', files: [] });
  const [exporting, setExporting] = useState(false);
  const [repeating, setRepeating] = useState<string | null>(null);
  const [repeat, setRepeat] = useState(false);
  const job = useEngine(({ jobs }) => jobs.findLast(({ label }) => exporting && label.startsWith('Exporting')));
  const path = pathOf(form);
  const options = JSON.stringify(optionsOf(project, form));
  const key = path + options;

  useEffect(() => {
    let wanted = true;
    call('PreviewExport', path, options).then(
      (files) => wanted && setPreview({ key, files }),
      (error: unknown) => wanted && setPreview({ key, files: [], problem: messageOf(error) }),
    );
    return () => void (wanted = false);
  }, [key, path, options, project]);

  useEffect(() => void run('GetRepeatExport').then((now) => setRepeating(now ?? null)), []);

  async function submit(): Promise<void> {
    setExporting(true);
    onDone(await call(repeat ? 'RepeatExport' : 'ExportWith', path, options).finally(() => setExporting(false)));
  }

  const { files, problem } = preview;
  const replaced = files.filter(({ exists }) => exists).length;
  return (
    <Dialog
      title="Export"
      width={720}
      action={replaced > 0 ? `Export and replace ${replaced}` : 'Export'}
      canSubmit={preview.key === key && !problem && !exporting}
      problem={problem}
      onSubmit={submit}
      onClose={() => (exporting ? job && void run('CancelJob', job.id) : close())}
    >
      <ExportFields />
      <div className="row">
        <Switch labelled label="Export again whenever the chosen take changes" on={repeat} onChange={setRepeat} />
        <span className="grow" />
        {repeating && (
          <>
            <span className="hint clip" title={repeating}>
              Repeating {repeating.slice(folderOf(repeating).length)}
            </span>
            <Button onPress={() => run('StopRepeatExport').then(() => setRepeating(null))}>Stop</Button>
          </>
        )}
      </div>
      <div className="field">
        <div className="row">
          <span className="grow">{counted(files.length, 'file')} to write</span>
          {exporting && <progress aria-label="Exporting" value={job?.progress || undefined} />}
        </div>
        <Files label="Files to write" files={files} />
      </div>
      <ExportWarnings files={files} />
    </Dialog>
  );
}

function Steps(): ReactNode {
  const [result, setResult] = useState<ExportResult>();
  if (!result) return <Choices onDone={setResult} />;
  const warnings = batchWarnings(result.files);
  return (
    <Dialog title="Export finished" width={560} onClose={close}>
      <p role="status" className="export-note">
        Exported {counted(result.frames, 'frame')} to {folderOf(result.path)}
      </p>
      <Files label="Files written" files={result.files} />
      <Warnings texts={warnings} />
      {result.notes.slice(warnings.length).map((note) => (
        <p key={note} className="export-note">
          {note}
        </p>
      ))}
    </Dialog>
  );
}

export function ExportDialog(): ReactNode {
  return useExportDialog(({ open }) => open) && <Steps />;
}
