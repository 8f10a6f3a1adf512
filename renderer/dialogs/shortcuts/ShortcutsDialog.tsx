import './shortcuts.css';
import { RotateCcw, Trash2, X } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { messageOf } from '../../../core/base/errors.ts';
import { findNamed } from '../../../core/base/names.ts';
import { splitCommandLine } from '../../../core/syntax/line.ts';
import { allActions, lineAction, usualMenus, type Action } from '../../services/actions.ts';
import { claimants, rebound, withKeys } from '../../services/keymap.ts';
import { useShortcuts } from '../../services/shortcuts.ts';
import { Button, IconButton } from '../../ui/Button.tsx';
import { Dialog } from '../../ui/Dialog.tsx';
import { TextInput } from '../../ui/fields.tsx';
import { describeShortcut, shortcutOf } from '../../ui/shortcuts.ts';
import { CommandInput, useCommands } from '../../widgets/CommandInput.tsx';
import { useShortcutsDialog } from './state.ts';

const NO_KEYS = /^(Control|Shift|Alt|AltGraph|Meta|CapsLock|Dead|Process|Unidentified)$/;

function bind(id: string, shortcut: string | null | undefined): void {
  useShortcuts.setState(({ keys }) => ({ keys: rebound(keys, id, shortcut) }));
}

function resetAll(): void {
  for (const { id } of usualMenus().flatMap(({ groups }) => groups.flat())) bind(id, undefined);
}

/** Gives the next key press to an action. Escape, Tab or a click gives up. */
function useKeyCapture(): [id: string | undefined, listenFor: (id: string) => void] {
  const [id, setId] = useState<string>();
  useEffect(() => {
    if (id === undefined) return;
    const abort = new AbortController();
    const options = { capture: true, signal: abort.signal };
    const capture = (event: KeyboardEvent): void => {
      event.preventDefault();
      event.stopPropagation();
      if (event.repeat || NO_KEYS.test(event.key)) return;
      if (event.key !== 'Escape' && event.key !== 'Tab') bind(id, shortcutOf(event));
      setId(undefined);
    };
    window.addEventListener('keydown', capture, options);
    window.addEventListener('pointerdown', () => setId(undefined), options);
    return () => abort.abort();
  }, [id]);
  return [id, setId];
}

interface RowProps {
  action: Action;
  /** Absent for a command line. */
  menu?: string;
  listening: boolean;
  onListen(): void;
}

function ShortcutRow({ action: { id, label, shortcut }, menu, listening, onListen }: RowProps): ReactNode {
  const { keys, lines } = useShortcuts();
  const sharing = shortcut ? claimants(allActions(), keys, shortcut) : [];
  const conflict =
    sharing.length > 1 &&
    (sharing[0].id === id ? `Takes the key from ${sharing[1].label}` : `Taken by ${sharing[0].label}`);
  const shown = listening ? 'Press a key…' : shortcut ? describeShortcut(shortcut) : 'None';
  const remove = (): void => {
    bind(id, undefined);
    useShortcuts.setState({ lines: lines.filter((line) => line !== label) });
  };
  return (
    <div role="listitem" className="list-row">
      <span className="hint clip shortcut-menu">{menu ?? 'Command'}</span>
      <span className="clip grow" title={label}>
        {label}
      </span>
      {conflict && (
        <span className="clip shortcut-conflict" data-tone="warning" title={conflict}>
          {conflict}
        </span>
      )}
      <Button
        className={shortcut || listening ? 'shortcut-key' : 'shortcut-key hint'}
        variant={listening ? 'primary' : 'normal'}
        aria-label={`Key for ${label}: ${shown}`}
        onPress={onListen}
      >
        {shown}
      </Button>
      <IconButton icon={X} label={`Clear the key for ${label}`} isDisabled={!shortcut} onPress={() => bind(id, null)} />
      {menu ? (
        <IconButton
          icon={RotateCcw}
          label={`Reset the key for ${label}`}
          isDisabled={!(id in keys)}
          onPress={() => bind(id, undefined)}
        />
      ) : (
        <IconButton icon={Trash2} label={`Remove ${label}`} onPress={remove} />
      )}
    </div>
  );
}

function Shortcuts(): ReactNode {
  const { keys, lines } = useShortcuts();
  const commands = useCommands() ?? [];
  const [search, setSearch] = useState('');
  const [typed, setTyped] = useState('');
  const [problem, setProblem] = useState<string>();
  const [listening, listenFor] = useKeyCapture();

  const rows = [
    ...withKeys(lines.map(lineAction), keys).map((action) => ({ action, menu: undefined })),
    ...usualMenus().flatMap(({ label, groups }) =>
      withKeys(groups.flat(), keys).map((action) => ({ action, menu: label })),
    ),
  ].filter(({ action: { label, shortcut = '' }, menu = 'Command' }) => {
    const text = `${menu} ${label} ${describeShortcut(shortcut)}`.toLowerCase();
    return search
      .toLowerCase()
      .split(' ')
      .every((word) => text.includes(word));
  });

  function addLine(): void {
    const line = typed.trim();
    if (line === '') return;
    try {
      findNamed('command', splitCommandLine(line).at(0) ?? line, commands, ({ name }) => name);
    } catch (error) {
      return setProblem(messageOf(error));
    }
    useShortcuts.setState({ lines: [line, ...lines.filter((other) => other !== line)] });
    setTyped('');
    setSearch('');
    listenFor(lineAction(line).id);
    document.querySelector('.shortcut-list')?.scrollTo({ top: 0 });
  }

  return (
    <Dialog
      title="Keyboard shortcuts"
      width={680}
      problem={problem}
      onClose={() => useShortcutsDialog.setState({ open: false })}
    >
      <div className="row">
        <TextInput
          autoFocus
          className="grow"
          label="Search shortcuts"
          placeholder="Search by name or key"
          value={search}
          onChange={setSearch}
        />
        <Button hint="Gives every menu entry its usual key. Your command lines stay." onPress={resetAll}>
          Reset all
        </Button>
      </div>
      <div role="list" aria-label="Shortcuts" className="list shortcut-list">
        {rows.map(({ action, menu }) => (
          <ShortcutRow
            key={action.id}
            action={action}
            menu={menu}
            listening={listening === action.id}
            onListen={() => listenFor(action.id)}
          />
        ))}
        {rows.length === 0 && <p className="hint padded">Nothing matches. Try fewer letters.</p>}
      </div>
      <div className="row console-entry shortcut-entry">
        <CommandInput
          label="Command line"
          placeholder="A command line, such as GoToFrame 100"
          hint="Add a command line, then press its key."
          value={typed}
          onSubmit={addLine}
          onChange={(text) => {
            setTyped(text);
            setProblem(undefined);
          }}
        />
        <Button isDisabled={typed.trim() === ''} onPress={addLine}>
          Add
        </Button>
      </div>
    </Dialog>
  );
}

export function ShortcutsDialog(): ReactNode {
  return useShortcutsDialog((state) => state.open) && <Shortcuts />;
}
