import './commandInput.css';
import { useEffect, useId, useLayoutEffect, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import { complete, withCandidate, type Completion } from '../../core/commands/completion.ts';
import type { CommandInfo } from '../../core/syntax/spec.ts';
import { useQuery } from '../engine/commands.ts';
import { useEngine, useRevision } from '../engine/state.ts';

const MOST_CANDIDATES = 200;

interface CommandInputProps {
  label: string;
  value: string;
  onChange(text: string): void;
  onSubmit(): unknown;
  /** Up and Down step through earlier input; with Ctrl when there are several lines. */
  onRecall?(step: -1 | 1): void;
  multiline?: boolean;
  /** Turns completion off, for text that is no command. */
  plain?: boolean;
  autoFocus?: boolean;
  placeholder?: string;
  /** Stands where the usage does, until there is one. */
  hint: string;
}

/** The commands that the engine has now. Plug-ins add to them. */
export function useCommands(): CommandInfo[] | undefined {
  return useQuery(useRevision('plugins'), 'ListCommands');
}

function Usage({ command, arg }: Pick<Completion, 'arg'> & { command: CommandInfo }): ReactNode {
  const current = arg ? command.args.indexOf(arg) + 1 : -1;
  return (
    <>
      <code>
        {command.usage.split(' ').map((word, index) => (index === current ? <b key={index}>{word} </b> : `${word} `))}
      </code>
      {command.help}
    </>
  );
}

/** A field for command lines, which completes names and arguments and shows the usage. */
export function CommandInput(props: CommandInputProps): ReactNode {
  const { label, value, onChange, onSubmit, onRecall, multiline, plain, autoFocus, placeholder, hint } = props;
  const field = useRef<HTMLTextAreaElement>(null);
  const wantedCaret = useRef<number | null>(value.length);
  const id = useId();
  const [caret, setCaret] = useState(value.length);
  const [open, setOpen] = useState(value !== '' && !onRecall);
  const [chosen, setChosen] = useState(-1);
  const commands = useCommands() ?? [];
  const { project, devices, managers } = useEngine();

  const lineStart = value.slice(0, caret).lastIndexOf('\n') + 1;
  const completion = complete(plain ? '' : value.slice(lineStart, caret), { commands, project, devices, managers });
  const candidates = open ? completion.candidates.slice(0, MOST_CANDIDATES) : [];
  const command = completion.command ?? commands.find(({ name }) => name === candidates[Math.max(0, chosen)]);

  useLayoutEffect(() => {
    if (wantedCaret.current !== null) field.current?.setSelectionRange(wantedCaret.current, wantedCaret.current);
    wantedCaret.current = null;
  });
  useEffect(() => void document.getElementById(id + chosen)?.scrollIntoView({ block: 'nearest' }), [id, chosen]);

  function show(opened: boolean): void {
    setOpen(opened);
    setChosen(-1);
  }

  function accept(candidate: string): void {
    const [line] = value.slice(lineStart).split('\n', 1);
    const next = withCandidate(line, completion.start, candidate);
    wantedCaret.current = lineStart + next.caret;
    setCaret(wantedCaret.current);
    onChange(value.slice(0, lineStart) + next.line + value.slice(lineStart + line.length));
    show(true);
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.nativeEvent.isComposing) return;
    const { key } = event;
    const forced = event.ctrlKey || event.metaKey;
    const step = key === 'ArrowUp' ? -1 : key === 'ArrowDown' ? 1 : undefined;
    const { length } = candidates;
    if (length > 0 && step && !forced) setChosen(((step < 0 ? Math.max(chosen, 0) : chosen) + step + length) % length);
    else if (length > 0 && key === 'Tab' && !event.shiftKey) accept(candidates[chosen] ?? candidates[0]);
    else if (length > 0 && key === 'Escape') show(false);
    else if (key === 'Enter' && !forced && chosen in candidates) accept(candidates[chosen]);
    else if (key === 'Enter' && (forced || !multiline)) {
      show(false);
      onSubmit();
    } else if (step && onRecall && (forced || !multiline)) {
      show(false);
      onRecall(step);
    } else return;
    event.preventDefault();
    event.stopPropagation();
  }

  return (
    <div className="command-input grow">
      <textarea
        ref={field}
        className="input"
        aria-label={label}
        aria-autocomplete={plain ? 'none' : 'list'}
        aria-controls={candidates.length > 0 ? id : undefined}
        aria-activedescendant={chosen in candidates ? id + chosen : undefined}
        aria-describedby={`${id}usage`}
        rows={multiline ? 5 : 1}
        wrap="off"
        spellCheck={false}
        autoFocus={autoFocus}
        placeholder={placeholder}
        value={value}
        onKeyDown={onKeyDown}
        onBlur={() => show(false)}
        onSelect={(event) => setCaret(event.currentTarget.selectionStart)}
        onChange={({ target }) => {
          setCaret(target.selectionStart);
          onChange(target.value);
          show(true);
        }}
      />
      <p id={`${id}usage`} className="hint usage" title={command?.help}>
        {command ? <Usage command={command} arg={completion.arg} /> : hint}
      </p>
      {candidates.length > 0 && (
        <div
          id={id}
          role="listbox"
          aria-label="Completions"
          className="popover list completions"
          tabIndex={-1}
          onMouseDown={(event) => event.preventDefault()}
        >
          {candidates.map((candidate, index) => (
            <div
              key={candidate}
              id={id + index}
              role="option"
              aria-selected={index === chosen}
              className="list-row"
              onClick={() => accept(candidate)}
            >
              <span className="clip">{candidate}</span>
            </div>
          ))}
        </div>
      )}
    </div>
  );
}
