import { useRef, type ReactNode } from 'react';
import type { LiveFrame } from '../../../core/protocol/messages.ts';
import { gesture, run, type Run } from '../../engine/commands.ts';
import { useLive } from '../../engine/live.ts';
import { fromHex, toHex } from './colors.ts';

export function LiveSwatch({ read }: { read(frame: LiveFrame): number[] | undefined }): ReactNode {
  const element = useRef<HTMLSpanElement>(null);
  useLive((frame) => {
    const color = read(frame);
    element.current?.style.setProperty('background-color', color ? toHex(color) : 'transparent');
  });
  return <span ref={element} className="socket-swatch" />;
}

interface PickerProps {
  label: string;
  value: readonly number[];
  disabled: boolean;
  onChange(color: number[], edit: Run): unknown;
}

/** Each opening of the picker is one step of Undo. */
export function SwatchPicker({ label, value, disabled, onChange }: PickerProps): ReactNode {
  const edit = useRef(run);
  return (
    <input
      type="color"
      className="socket-swatch nodrag"
      aria-label={label}
      value={toHex(value)}
      disabled={disabled}
      onClick={() => (edit.current = gesture())}
      onChange={(event) => onChange(fromHex(event.target.value), edit.current)}
    />
  );
}
