import { useState, type CSSProperties, type InputHTMLAttributes, type ReactNode } from 'react';
import { noticed } from '../engine/events.ts';
import { classes } from './Button.tsx';

/** A control under its label, as in a dialog. */
export function Field({ label, hint, children }: { label: string; hint?: string; children: ReactNode }): ReactNode {
  return (
    <div className="field">
      <label>
        <span>{label}</span>
        {children}
      </label>
      {hint && <p className="hint">{hint}</p>}
    </div>
  );
}

type InputProps = Omit<InputHTMLAttributes<HTMLInputElement>, 'onChange' | 'value'> & {
  /** For a control that stands in no `Field`. */
  label?: string;
};

export function TextInput(props: InputProps & { value: string; onChange(text: string): void }): ReactNode {
  const { label, className, onChange, ...others } = props;
  return (
    <input
      spellCheck={false}
      autoComplete="off"
      aria-label={label}
      {...others}
      className={classes('input', className)}
      onChange={(event) => onChange(event.target.value)}
    />
  );
}

interface CommitProps<T> extends InputProps {
  value: T;
  onCommit(value: T): unknown;
  /** After Enter, Escape or leaving the field, whether or not anything changed. */
  onDone?(): void;
}

/** Shows the engine's value. What is typed counts on Enter or on leaving the field, and Escape takes it back. */
export function CommitField({ value, onCommit, onDone, onKeyDown, ...props }: CommitProps<string>): ReactNode {
  const [typed, setTyped] = useState<string | null>(null);
  const finish = (keep: boolean): void => {
    if (keep && typed !== null && typed !== value) onCommit(typed);
    setTyped(null);
    onDone?.();
  };
  return (
    <TextInput
      {...props}
      value={typed ?? value}
      onChange={setTyped}
      onFocus={(event) => event.target.select()}
      onBlur={() => finish(true)}
      onKeyDown={(event) => {
        if (typed === null) onKeyDown?.(event);
        // A list or canvas around the field must not act on its keys.
        if (!event.ctrlKey && !event.metaKey && (event.key !== 'Escape' || typed !== null)) event.stopPropagation();
        if (event.key !== 'Enter' && event.key !== 'Escape') return;
        event.preventDefault();
        finish(event.key === 'Enter');
        if (!onDone && !event.currentTarget.closest('[role=dialog]'))
          requestAnimationFrame(blurLater(event.currentTarget));
      }}
    />
  );
}

/** Leaving the field gives the keyboard back to the transport. It waits so that the text is not committed twice. */
function blurLater(input: HTMLInputElement): () => void {
  return () => input.blur();
}

/** Up to `digits` decimals, with no trailing zeros. */
export function formatNumber(value: number, digits = 3): string {
  return String(Number(value.toFixed(digits)));
}

/** Always `digits` decimals, and never a negative zero, for columns of live numbers. */
export function formatFixed(value: number, digits: number): string {
  return (Number(value.toFixed(digits)) + 0).toFixed(digits);
}

/** A decimal comma is read as a point. Tells the user if the text is no number. */
export function readNumber(text: string): number | undefined {
  const number = text.trim() === '' ? NaN : Number(text.replace(',', '.').replace('−', '-'));
  return Number.isFinite(number) ? number : void noticed.emit({ level: 'error', text: `"${text}" is not a number.` });
}

/** The arrow keys step it, by ten times as much with Shift. */
export function NumberField(props: Omit<CommitProps<number>, 'step'> & { digits?: number; step?: number }): ReactNode {
  const { value, onCommit, digits, step = 1, className, ...others } = props;
  const shown = formatNumber(value, digits);
  return (
    <CommitField
      {...others}
      inputMode="decimal"
      className={classes('number', className)}
      style={{ '--characters': shown.length } as CSSProperties}
      value={shown}
      onCommit={(text) => {
        const number = readNumber(text);
        if (number !== undefined) onCommit(number);
      }}
      onKeyDown={(event) => {
        if (event.key !== 'ArrowUp' && event.key !== 'ArrowDown') return;
        event.preventDefault();
        onCommit(Number((value + step * (event.shiftKey ? 10 : 1) * (event.key === 'ArrowUp' ? 1 : -1)).toFixed(9)));
      }}
    />
  );
}

interface SelectProps<T extends string> {
  label?: string;
  value: T;
  options: readonly (T | { value: T; label: string; disabled?: boolean })[];
  onChange(value: T): unknown;
  className?: string;
  disabled?: boolean;
}

export function Select<T extends string>({ label, options, onChange, className, ...props }: SelectProps<T>): ReactNode {
  return (
    <select
      {...props}
      aria-label={label}
      className={classes('input', className)}
      onChange={(event) => onChange(event.target.value as T)}
    >
      {options
        .map((option) => (typeof option === 'string' ? { value: option, label: option, disabled: false } : option))
        .map((option) => (
          <option key={option.value} value={option.value} disabled={option.disabled}>
            {option.label}
          </option>
        ))}
    </select>
  );
}

interface SwitchProps {
  label: string;
  on: boolean;
  onChange(on: boolean): unknown;
  /** Shows the label beside it. */
  labelled?: boolean;
  disabled?: boolean;
}

export function Switch({ label, on, onChange, labelled, disabled }: SwitchProps): ReactNode {
  return (
    <label
      className="switch"
      title={labelled ? undefined : label}
      data-selected={on || undefined}
      data-disabled={disabled || undefined}
    >
      <input
        type="checkbox"
        role="switch"
        aria-label={label}
        checked={on}
        disabled={disabled}
        onChange={(event) => onChange(event.target.checked)}
      />
      <span className="switch-track" />
      {labelled && label}
    </label>
  );
}
