import { useRef, type KeyboardEvent, type PointerEvent, type ReactNode } from 'react';
import { clamp } from '../../../core/math/scalar.ts';
import type { LiveFrame } from '../../../core/protocol/messages.ts';
import { gesture, run, type Run } from '../../engine/commands.ts';
import { latestFrame, useLive } from '../../engine/live.ts';
import { formatNumber, readNumber } from '../../ui/fields.tsx';

export interface NumberRowProps {
  label: string;
  unit?: string;
  min?: number;
  max?: number;
  /** For a pixel of dragging. An arrow key makes ten. */
  step: number;
  /** Why it cannot be set at present. */
  locked?: string;
  read(frame: LiveFrame): number;
  write(run: Run, value: number): unknown;
  children?: ReactNode;
}

const ARROWS: Partial<Record<string, number>> = { ArrowUp: 10, ArrowDown: -10 };

/** A number that follows the stage without rendering. Dragging its label scrubs it, ten times as fast with Shift. */
export function NumberRow(props: NumberRowProps): ReactNode {
  const { label, unit, min = -Infinity, max = Infinity, step, locked, read, write, children } = props;
  const input = useRef<HTMLInputElement>(null);
  const typing = useRef(false);
  const scrub = useRef<{ run: Run; x: number; value: number }>(undefined);
  const moved = (value: number, steps: number, fast: boolean): number =>
    clamp(Number((value + steps * step * (fast ? 10 : 1)).toFixed(6)), min, max);

  function show(frame: LiveFrame): void {
    const text = formatNumber(read(frame));
    if (input.current && !typing.current && input.current.value !== text) input.current.value = text;
  }
  useLive(show);

  function finish(keep: boolean): void {
    const value = keep && typing.current && input.current ? readNumber(input.current.value) : undefined;
    typing.current = false;
    if (value !== undefined) write(run, value);
    show(latestFrame());
  }

  function press(event: KeyboardEvent<HTMLInputElement>): void {
    const steps = ARROWS[event.key];
    if (steps && !locked && !typing.current) {
      event.preventDefault();
      write(run, moved(read(latestFrame()), steps, event.shiftKey));
    } else if (event.key === 'Enter' || event.key === 'Escape') {
      finish(event.key === 'Enter');
      event.currentTarget.blur();
    }
  }

  function drag({ clientX, shiftKey }: PointerEvent): void {
    const held = scrub.current;
    if (!held || clientX === held.x) return;
    held.value = moved(held.value, Math.round(clientX) - Math.round(held.x), shiftKey);
    held.x = clientX;
    write(held.run, held.value);
  }

  return (
    <div className="number-row" data-locked={locked ? true : undefined} title={locked}>
      <span
        className="hint clip scrub"
        onPointerDown={(event) => {
          if (locked || event.button !== 0) return;
          event.currentTarget.setPointerCapture(event.pointerId);
          scrub.current = { run: gesture(), x: event.clientX, value: read(latestFrame()) };
        }}
        onPointerMove={drag}
        onLostPointerCapture={() => (scrub.current = undefined)}
      >
        {label}
      </span>
      <input
        ref={input}
        className="input number"
        inputMode="decimal"
        aria-label={label}
        readOnly={Boolean(locked)}
        onInput={() => (typing.current = true)}
        onFocus={(event) => event.target.select()}
        onBlur={() => finish(true)}
        onKeyDown={press}
      />
      <span className="hint">{unit}</span>
      {children}
    </div>
  );
}
