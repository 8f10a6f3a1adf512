import { ChevronDown, ChevronRight, Eye, EyeOff, Workflow } from 'lucide-react';
import { useId, useRef, useState, type KeyboardEvent, type MouseEvent, type ReactNode } from 'react';
import type { Item } from '../../../core/scene/item.ts';
import { run } from '../../engine/commands.ts';
import { useProject, useStatus } from '../../engine/state.ts';
import { CommitField } from '../../ui/fields.tsx';
import { shortcutOf } from '../../ui/shortcuts.ts';
import { ItemIcon } from '../../widgets/ItemIcon.tsx';
import type { Row } from './rows.ts';
import { useParentDrag } from './useParentDrag.ts';
import { ROW_HEIGHT, useRowWindow } from './useRowWindow.ts';

const INDENT = 14;
const DEEPEST_INDENT = 12;

interface ItemTreeProps {
  rows: Row[];
  onToggle(id: string): void;
  onParent(): void;
}

/** Only the rows in view exist, so the tree itself holds the focus and names its current row. */
export function ItemTree({ rows, onToggle, onParent }: ItemTreeProps): ReactNode {
  const selection = useStatus((status) => status.selection);
  const traits = useProject((project) => project.traits);
  const tree = useRef<HTMLDivElement>(null);
  const anchor = useRef<string>(undefined);
  /** The row just picked, until the engine confirms it. A quick key press must not act on the one before. */
  const picked = useRef<{ id: string }>(undefined);
  const prefix = useId();
  const [renaming, setRenaming] = useState<string>();
  const indexOf = (id: string | null | undefined): number => rows.findIndex(({ item }) => item.id === id);
  const current = indexOf(selection.at(-1));
  const { start, end } = useRowWindow(tree, current);
  const drag = useParentDrag();
  const selected = new Set(selection);
  const driven = new Set(Object.values(traits).map((trait) => trait.item));
  const toggleVisible = (item: Item): unknown => run('ItemVisibility', 'toggle', item.name);

  function select(index: number, extend = false): void {
    if (!rows[index]) return;
    const held = anchor.current && selected.has(anchor.current) ? indexOf(anchor.current) : current;
    const from = extend && held >= 0 ? held : index;
    anchor.current = rows[from].item.id;
    const names = rows.slice(Math.min(from, index), Math.max(from, index) + 1).map(({ item }) => item.name);
    const pick = (picked.current = { id: rows[index].item.id });
    void run('SelectItem', ...(from > index ? names.reverse() : names)).then(() => {
      if (picked.current === pick) picked.current = undefined;
    });
  }

  function click(event: MouseEvent, index: number): void {
    const { id, name } = rows[index].item;
    if (event.ctrlKey || event.metaKey) void run(selected.has(id) ? 'RemoveFromSelection' : 'AddToSelection', name);
    else select(index, event.shiftKey);
  }

  function press(event: KeyboardEvent): void {
    if (event.target !== tree.current) return;
    const at = picked.current ? indexOf(picked.current.id) : current;
    const row = rows[at] as Row | undefined;
    const keys: Partial<Record<string, () => unknown>> = {
      ArrowDown: () => select(at + 1),
      ArrowUp: () => select(Math.max(0, at - 1)),
      'Shift+ArrowDown': () => select(at + 1, true),
      'Shift+ArrowUp': () => select(at - 1, true),
      Home: () => select(0),
      End: () => select(rows.length - 1),
      'Mod+A': () => run('SelectItem', ...rows.map(({ item }) => item.name)),
      Escape: () => run('SelectItem'),
      ...(row && {
        ArrowLeft: () => (row.expanded ? onToggle(row.item.id) : select(indexOf(row.item.parent))),
        ArrowRight: () => (row.expanded === false ? onToggle(row.item.id) : row.expanded && select(at + 1)),
        F2: () => setRenaming(row.item.id),
        Enter: () => setRenaming(row.item.id),
        H: () => toggleVisible(row.item),
        P: onParent,
      }),
    };
    const act = keys[shortcutOf(event)];
    if (!act) return;
    event.preventDefault();
    act();
  }

  const only = (act: () => unknown) => (event: MouseEvent) => {
    event.stopPropagation();
    act();
  };

  return (
    <div
      ref={tree}
      className="scroll outline"
      role="tree"
      tabIndex={0}
      aria-label="Items"
      aria-multiselectable
      aria-activedescendant={current < 0 ? undefined : prefix + rows[current].item.id}
      onKeyDown={press}
      {...drag.target()}
    >
      <div role="none" style={{ height: (rows.length + 1) * ROW_HEIGHT, paddingTop: start * ROW_HEIGHT }}>
        {rows.slice(start, end).map(({ item, depth, expanded, place, siblings }, offset) => (
          <div
            key={item.id}
            id={prefix + item.id}
            className="list-row"
            style={{ height: ROW_HEIGHT, paddingLeft: 4 + Math.min(depth, DEEPEST_INDENT) * INDENT }}
            role="treeitem"
            aria-label={item.name}
            aria-description={[item.type, driven.has(item.id) && 'has traits', !item.visible && 'hidden']
              .filter(Boolean)
              .join(', ')}
            aria-level={depth + 1}
            aria-posinset={place}
            aria-setsize={siblings}
            aria-expanded={expanded}
            aria-selected={selected.has(item.id)}
            data-selected={selected.has(item.id) || undefined}
            data-current={start + offset === current || undefined}
            data-hidden={!item.visible || undefined}
            onClick={(event) => click(event, start + offset)}
            {...(renaming !== item.id && drag.source(item))}
            {...drag.target(item)}
          >
            <span
              className="outline-icon"
              aria-hidden
              onClick={expanded === undefined ? undefined : only(() => onToggle(item.id))}
            >
              {expanded !== undefined && (expanded ? <ChevronDown /> : <ChevronRight />)}
            </span>
            <ItemIcon item={item} />
            {renaming === item.id ? (
              <CommitField
                autoFocus
                label="Item name"
                className="grow"
                value={item.name}
                onCommit={(name) => run('Rename', name, item.name)}
                onDone={() => {
                  setRenaming(undefined);
                  requestAnimationFrame(() => document.activeElement === document.body && tree.current?.focus());
                }}
              />
            ) : (
              <span className="clip grow" title={item.name} onDoubleClick={() => setRenaming(item.id)}>
                {item.name}
              </span>
            )}
            {driven.has(item.id) && (
              <span className="outline-icon" data-tone="accent" title="Has traits">
                <Workflow />
              </span>
            )}
            <span
              className="outline-icon eye"
              title={item.visible ? 'Hide' : 'Show'}
              onClick={only(() => toggleVisible(item))}
            >
              {item.visible ? <Eye /> : <EyeOff />}
            </span>
          </div>
        ))}
      </div>
    </div>
  );
}
