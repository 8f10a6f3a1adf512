import { useState, type ReactNode } from 'react';
import { withDescendants } from '../../core/project/build.ts';
import { inOrder } from '../../core/project/project.ts';
import type { Item } from '../../core/scene/item.ts';
import { useProject } from '../engine/state.ts';
import { Select } from '../ui/fields.tsx';

interface RelativeSelectProps {
  label: string;
  of: Item[];
  value: string | null;
  onChange(item: Item | undefined): unknown;
}

/** Chooses a parent or a target: none, or any item outside the given items' own branches. */
export function RelativeSelect({ label, of, value, onChange }: RelativeSelectProps): ReactNode {
  const project = useProject((state) => state);
  // Thousands of options are slow to draw, so they exist only while the list is in use.
  const [listed, setListed] = useState(false);
  const family = new Set(listed ? withDescendants(project, ...of).map(({ id }) => id) : []);
  const others = inOrder(project.items).filter(({ id }) => id === value || (listed && !family.has(id)));
  return (
    <span
      style={{ display: 'contents' }}
      onPointerDown={() => setListed(true)}
      onFocus={() => setListed(true)}
      onBlur={() => setListed(false)}
    >
      <Select
        label={label}
        value={value ?? ''}
        options={[{ value: '', label: '(none)' }, ...others.map(({ id, name }) => ({ value: id, label: name }))]}
        onChange={(id) => onChange(project.items[id])}
      />
    </span>
  );
}
