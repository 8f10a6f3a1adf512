import './filterMenu.css';
import { useEffect, useId, useState, type KeyboardEvent, type ReactNode } from 'react';
import { Dialog, Modal, ModalOverlay } from 'react-aria-components';
import { z } from 'zod';
import { remembered } from '../engine/remembered.ts';
import { Toggle } from './Button.tsx';
import { TextInput } from './fields.tsx';
import { filterEntries, type Filterable } from './filter.ts';

export interface FilterEntry extends Filterable {
  /** A CSS colour. */
  color?: string;
  help?: string;
  /** Its shortcut, as the user reads it. */
  keys?: string;
}

interface FilterMenuProps<T> {
  label: string;
  entries: readonly T[];
  /** What to do when there are no entries at all. */
  empty?: string;
  /** The top left corner in the window. Left out, the menu is centred. */
  at?: { x: number; y: number };
  onChoose(entry: T): unknown;
  /** Also called before `onChoose`. `byTab` says that the user wants to move the focus on. */
  onClose(byTab: boolean): void;
}

const useMatching = remembered('filterMenu', z.object({ anywhere: z.boolean().default(false) }));
const STEPS: Record<string, number | undefined> = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10 };

/** A pop-up list that narrows as you type. It is open while it is rendered. */
export function FilterMenu<T extends FilterEntry>(props: FilterMenuProps<T>): ReactNode {
  const { label, entries, empty = 'There is nothing to choose.', at, onChoose, onClose } = props;
  const { anywhere } = useMatching();
  const [typed, setTyped] = useState('');
  const [wanted, setWanted] = useState(0);
  const id = useId();
  const found = filterEntries(entries, typed, anywhere ? 'anywhere' : 'wordStart');
  const index = Math.max(0, Math.min(wanted, found.length - 1));
  const current = found.at(index);
  useEffect(() => void document.getElementById(id + index)?.scrollIntoView({ block: 'nearest' }), [id, index, typed]);

  function choose(entry: T): void {
    onClose(false);
    onChoose(entry);
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.nativeEvent.isComposing) return;
    const step = STEPS[event.key];
    if (step) setWanted(Math.max(0, index + step));
    else if (event.key === 'Enter' && current) choose(current);
    else if (event.key === 'Tab' && !event.shiftKey) onClose(true);
    else return;
    event.preventDefault();
  }

  const row = (entry: T): ReactNode => {
    const place = found.indexOf(entry);
    return (
      <div
        key={place}
        id={id + place}
        role="option"
        aria-selected={place === index}
        className="list-row"
        onPointerMove={() => setWanted(place)}
        onClick={() => choose(entry)}
      >
        {entry.color && <span className="filter-chip" style={{ backgroundColor: entry.color }} />}
        <span className="clip">{entry.label}</span>
        {entry.keys && <kbd aria-hidden>{entry.keys}</kbd>}
      </div>
    );
  };
  const corner = at && {
    left: `clamp(8px, ${at.x}px, 100vw - var(--width) - 8px)`,
    top: `clamp(8px, ${at.y}px, 100vh - var(--height) - 8px)`,
  };
  return (
    <ModalOverlay isOpen isDismissable className="filter-overlay" onOpenChange={() => onClose(false)}>
      <Modal className="popover filter-menu" style={corner}>
        <Dialog aria-label={label}>
          <div className="row">
            <TextInput
              autoFocus
              role="combobox"
              className="grow"
              label={`Filter: ${label}`}
              placeholder={label}
              aria-expanded
              aria-controls={id}
              aria-activedescendant={current && id + index}
              aria-describedby={`${id}help`}
              value={typed}
              onKeyDown={onKeyDown}
              onChange={(text) => {
                setTyped(text);
                setWanted(0);
              }}
            />
            <Toggle
              label="Anywhere"
              hint="Match inside words, not only at their start"
              on={anywhere}
              onChange={(on) => {
                useMatching.setState({ anywhere: on });
                document.querySelector<HTMLElement>('.filter-menu input')?.focus();
              }}
            />
          </div>
          <div id={id} role="listbox" aria-label={label} className="list" tabIndex={-1}>
            {[...Map.groupBy(found, (entry) => entry.category)].map(([category, members]) => (
              <div key={category} role="group" aria-label={category}>
                <h3 aria-hidden>{category}</h3>
                {members.map(row)}
              </div>
            ))}
          </div>
          <p id={`${id}help`} className="hint">
            {current ? current.help : entries.length > 0 ? 'Nothing matches. Try fewer letters.' : empty}
          </p>
        </Dialog>
      </Modal>
    </ModalOverlay>
  );
}
