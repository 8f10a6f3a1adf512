import './merge.css';
import { useState, type ReactNode } from 'react';
import { call } from '../../engine/commands.ts';
import { stemOf } from '../../services/files.ts';
import { notify } from '../../services/notices.ts';
import { Button } from '../../ui/Button.tsx';
import { Dialog } from '../../ui/Dialog.tsx';
import { useMerge, type MergeSource } from './merge.ts';

const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? '' : 's'}`;
const close = (): void => useMerge.setState({ source: null });

function ItemPicker({ path, items }: MergeSource): ReactNode {
  const [picked, setPicked] = useState<string[]>([]);
  const ancestors = new Map<string | null, string[]>();
  for (const { name, parent } of items)
    ancestors.set(name, parent === null ? [] : [parent, ...(ancestors.get(parent) ?? [])]);

  async function merge(): Promise<void> {
    const names = await call('MergeProject', path, ...picked);
    notify('info', `Merged ${count(names.length, 'item')} from ${stemOf(path)}.`);
    close();
  }

  return (
    <Dialog
      title={`Merge from ${stemOf(path)}`}
      width={520}
      action="Merge"
      canSubmit={picked.length > 0}
      onSubmit={merge}
      onClose={close}
    >
      <p className="hint">
        {items.length > 0
          ? 'An item comes with its children, traits and takes, and with the items that carry, aim or feed it.'
          : 'That project has no items.'}
      </p>
      <div className="list merge-list" role="group" aria-label="Items">
        {items.map(({ name, type, traits, takes }) => {
          const above = ancestors.get(name) ?? [];
          const carried = above.some((other) => picked.includes(other));
          return (
            <label key={name} className="list-row" style={{ paddingLeft: 8 + 16 * Math.min(above.length, 12) }}>
              <input
                type="checkbox"
                aria-label={name}
                checked={carried || picked.includes(name)}
                disabled={carried}
                onChange={({ target }) =>
                  setPicked(target.checked ? [...picked, name] : picked.filter((other) => other !== name))
                }
              />
              <span className="clip grow">{name}</span>
              <span className="hint">
                {traits > 0 ? `${type}, ${count(traits, 'trait')}, ${count(takes, 'take')}` : type}
              </span>
            </label>
          );
        })}
      </div>
      <div className="row">
        <Button onPress={() => setPicked(items.filter(({ parent }) => parent === null).map(({ name }) => name))}>
          All
        </Button>
        <Button onPress={() => setPicked([])}>None</Button>
      </div>
    </Dialog>
  );
}

export function MergeDialog(): ReactNode {
  const source = useMerge((state) => state.source);
  return source && <ItemPicker {...source} />;
}
