import { useRef, type ReactNode } from 'react';
import type { HealthLevel } from '../../core/devices/info.ts';
import type { LiveFrame } from '../../core/protocol/messages.ts';
import { useLive } from '../engine/live.ts';
import { classes } from './Button.tsx';

export function Toolbar({ children }: { children: ReactNode }): ReactNode {
  return <div className="toolbar">{children}</div>;
}

export function Divider(): ReactNode {
  return <span className="divider" />;
}

/** What a panel shows when it has nothing: it says what to do, and its children are the buttons that do it. */
export function Empty({ title, text, children }: { title: string; text?: string; children?: ReactNode }): ReactNode {
  return (
    <div className="empty">
      <h2>{title}</h2>
      {text && <p>{text}</p>}
      {children && <div className="row wrap">{children}</div>}
    </div>
  );
}

export type Tone = HealthLevel | 'accent' | 'filled';

export function Badge({ tone, children }: { tone?: Tone; children: ReactNode }): ReactNode {
  return (
    <span className="badge" data-tone={tone}>
      {children}
    </span>
  );
}

export function Dot({ tone }: { tone: Tone }): ReactNode {
  return <span className="dot" data-tone={tone} />;
}

interface LiveTextProps {
  text(frame: LiveFrame): string;
  className?: string;
  testId?: string;
}

/** Text that follows the samples without rendering again. */
export function LiveText({ text, className, testId }: LiveTextProps): ReactNode {
  const element = useRef<HTMLSpanElement>(null);
  useLive((frame) => {
    const now = text(frame);
    if (element.current && element.current.textContent !== now) element.current.textContent = now;
  });
  return <span ref={element} className={classes('number', className)} data-testid={testId} />;
}
