import { useRef, useState, type ReactNode } from 'react';
import { ENCODINGS } from '../../../core/base/encodings.ts';
import type { ImportResult } from '../../../core/commands/import.ts';
import { call, run } from '../../engine/commands.ts';
import { useEngine } from '../../engine/state.ts';
import { fileNameOf, useImport } from '../../services/importing.ts';
import { Dialog } from '../../ui/Dialog.tsx';
import { Field, Select, Switch } from '../../ui/fields.tsx';

const FROM_FILE = { value: 'auto', label: 'As the file says' };
const UNITS = [
  FROM_FILE,
  { value: 'mm', label: 'Millimetres' },
  { value: 'cm', label: 'Centimetres' },
  { value: 'm', label: 'Metres' },
  { value: 'in', label: 'Inches' },
  { value: 'ft', label: 'Feet' },
];
const AXES = [FROM_FILE, { value: 'Y', label: 'Y up' }, { value: 'Z', label: 'Z up' }];
const ENCODING_CHOICES = [
  { value: 'auto', label: 'Detect' },
  ...Object.entries(ENCODINGS).map(([value, script]) => ({ value, label: `${script} (${value})` })),
];
const SKELETONS = [
  { value: 'figure', label: 'A plain figure' },
  { value: 'nulls', label: 'A null for each joint' },
];

const isSkeleton = (path: string): boolean => /\.bvh$/i.test(path);

/** A LightWave scene loads the objects that were dropped with it. */
function likeliest(paths: string[]): string[] {
  return paths.some((path) => /\.lws$/i.test(path)) ? paths.filter((path) => !/\.lwo$/i.test(path)) : paths;
}

export function ImportOptions({ paths }: { paths: string[] }): ReactNode {
  const [picked, setPicked] = useState(() => likeliest(paths));
  const [unit, setUnit] = useState('auto');
  const [up, setUp] = useState('auto');
  const [encoding, setEncoding] = useState('auto');
  const [skeleton, setSkeleton] = useState('figure');
  const [linked, setLinked] = useState(false);
  const copies = useImport((state) => state.copies);
  const [reading, setReading] = useState<string>();
  const job = useEngine(({ jobs }) => jobs.find(({ label }) => reading && label.endsWith(fileNameOf(reading))));
  const done = useRef<ImportResult[]>([]);
  const closed = useRef(false);

  function close(): void {
    closed.current = true;
    useImport.setState({ paths: [], report: done.current });
  }

  const canLink = (path: string): boolean =>
    !copies && !/\.backlot$/i.test(path) && !(isSkeleton(path) && skeleton === 'figure');

  async function importPicked(): Promise<void> {
    for (const path of paths.filter((other) => picked.includes(other))) {
      setReading(path);
      const command =
        isSkeleton(path) && skeleton === 'figure' ? 'LoadObject' : linked && canLink(path) ? 'ImportLinked' : 'Import';
      done.current.push(await call(command, path, unit, up, encoding).finally(() => setReading(undefined)));
      // If a later file fails, trying again must not bring this one twice.
      setPicked((rest) => rest.filter((other) => other !== path));
      if (closed.current) break;
    }
    close();
  }

  return (
    <Dialog
      title={`Import ${paths.length === 1 ? fileNameOf(paths[0]) : `${paths.length} files`}`}
      width={480}
      action="Import"
      canSubmit={picked.length > 0 && !reading}
      onSubmit={importPicked}
      onClose={() => {
        if (job) void run('CancelJob', job.id);
        close();
      }}
    >
      {paths.length > 1 && (
        <div className="list import-list" role="group" aria-label="Files">
          {paths.map((path) => (
            <label key={path} className="list-row">
              <input
                type="checkbox"
                checked={picked.includes(path)}
                onChange={({ target }) =>
                  setPicked(target.checked ? [...picked, path] : picked.filter((other) => other !== path))
                }
              />
              <span className="clip">{fileNameOf(path)}</span>
            </label>
          ))}
        </div>
      )}
      <div className="import-options">
        <Field label="Unit">
          <Select label="Unit" options={UNITS} value={unit} onChange={setUnit} />
        </Field>
        <Field label="Up axis">
          <Select label="Up axis" options={AXES} value={up} onChange={setUp} />
        </Field>
        <Field label="Text encoding">
          <Select label="Text encoding" options={ENCODING_CHOICES} value={encoding} onChange={setEncoding} />
        </Field>
        {picked.some(isSkeleton) && (
          <Field label="BVH skeleton">
            <Select label="BVH skeleton" options={SKELETONS} value={skeleton} onChange={setSkeleton} />
          </Field>
        )}
      </div>
      <p className="hint">
        Choose these if the file does not say, or if it came in at the wrong size, on its side or with garbled names.
      </p>
      {picked.some(canLink) && (
        <Switch labelled label="Stay linked: reload when the file is saved again" on={linked} onChange={setLinked} />
      )}
      {reading && (
        <div className="row">
          <span className="clip grow">Reading {fileNameOf(reading)}…</span>
          <progress aria-label="Import progress" value={job?.progress || undefined} />
        </div>
      )}
    </Dialog>
  );
}
