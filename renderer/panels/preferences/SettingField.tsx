import { X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { SettingsInfo } from '../../../core/protocol/settings.ts';
import { run } from '../../engine/commands.ts';
import { Button, IconButton } from '../../ui/Button.tsx';
import { CommitField, TextInput } from '../../ui/fields.tsx';
import { PropertyField } from '../../ui/PropertyField.tsx';

interface EntriesProps {
  label: string;
  columns: string[];
  rows: string[][];
  /** Gives undefined if the engine refuses. */
  onChange(rows: string[][]): Promise<unknown>;
}

/** A list has one column and a table two. The last row adds an entry. */
function Entries({ label, columns, rows, onChange }: EntriesProps): ReactNode {
  const blank = columns.map(() => '');
  const [draft, setDraft] = useState(blank);
  const ready = draft[0].trim() !== '';
  async function add(): Promise<void> {
    if (ready && (await onChange([...rows, draft])) !== undefined) setDraft(blank);
  }
  return (
    <div className="setting-entries" role="group" aria-label={label}>
      {rows.map((row, index) => (
        <div className="row" key={index}>
          {row.map((cell, column) => (
            <CommitField
              key={column}
              className="grow"
              label={`${columns[column]} ${index + 1}`}
              value={cell}
              onCommit={(text) => onChange(rows.with(index, row.with(column, text)))}
            />
          ))}
          <IconButton icon={X} label={`Remove ${row[0]}`} onPress={() => void onChange(rows.toSpliced(index, 1))} />
        </div>
      ))}
      <form
        className="row"
        onSubmit={(event) => {
          event.preventDefault();
          void add();
        }}
      >
        {columns.map((name, column) => (
          <TextInput
            key={name}
            className="grow"
            label={`New ${name.toLowerCase()}`}
            placeholder={`New ${name.toLowerCase()}`}
            value={draft[column]}
            onChange={(text) => setDraft(draft.with(column, text))}
          />
        ))}
        <Button type="submit" isDisabled={!ready}>
          Add
        </Button>
      </form>
    </div>
  );
}

/** A row of a `.properties` grid, for any shape of setting. */
export function SettingField(props: SettingsInfo['fields'][number] & { section: string }): ReactNode {
  const { section, spec, value, changed } = props;
  const set = (...words: string[]): Promise<unknown> => run('SetSetting', section, spec.name, ...words);
  if (!spec.secret && !spec.shape && typeof value !== 'object') {
    return <PropertyField explained spec={spec} value={value} onCommit={set} />;
  }
  return (
    <>
      <span className="hint setting-label">{spec.label}</span>
      {spec.secret ? (
        <CommitField
          type="password"
          label={spec.label}
          placeholder={changed ? 'Set, and not shown' : 'Not set'}
          value=""
          onCommit={set}
        />
      ) : (
        <Entries
          label={spec.label}
          columns={Array.isArray(value) ? ['Entry'] : ['Key', 'Value']}
          rows={Array.isArray(value) ? value.map((entry) => [entry]) : Object.entries(value as Record<string, string>)}
          onChange={(rows) => set(...rows.flat())}
        />
      )}
      {spec.help && <p className="hint property-help">{spec.help}</p>}
    </>
  );
}
