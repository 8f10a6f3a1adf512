import { useLayoutEffect, useMemo, useRef, useState, type ReactNode } from 'react';
import type { JournalEntry } from '../../../core/protocol/messages.ts';
import { useRowWindow } from '../../ui/useRowWindow.ts';
import { logRows } from './logRows.ts';

const ROW_HEIGHT = 18;
/** The width of a character, and of the time and the mark before the text, in pixels. */
const [CHARACTER, GUTTER] = [7.25, 112];
const MARKS: Partial<Record<JournalEntry['kind'], string>> = { command: '>', error: '×', warning: '!' };
const clock = new Intl.DateTimeFormat(undefined, { timeStyle: 'medium', hourCycle: 'h23' });

/** Follows the end of the log, unless the user has scrolled away from it. */
export function LogView({ entries }: { entries: JournalEntry[] }): ReactNode {
  const [scroller, setScroller] = useState<HTMLElement | null>(null);
  const [size, setSize] = useState({ columns: 80, height: 0 });
  const following = useRef(true);
  const rows = useMemo(() => logRows(entries, size.columns), [entries, size.columns]);
  const [first, end] = useRowWindow(scroller, rows.length, ROW_HEIGHT);

  useLayoutEffect(() => {
    if (!scroller) return;
    const observer = new ResizeObserver(() => {
      const columns = Math.max(10, Math.floor((scroller.clientWidth - GUTTER) / CHARACTER));
      setSize({ columns, height: scroller.clientHeight });
    });
    observer.observe(scroller);
    return () => observer.disconnect();
  }, [scroller]);

  useLayoutEffect(() => {
    if (following.current) scroller?.scrollTo({ top: scroller.scrollHeight });
  }, [scroller, rows, size]);

  return (
    <div
      ref={setScroller}
      role="log"
      aria-label="Log"
      tabIndex={0}
      className="scroll console-log"
      onKeyDown={(event) => /^(Home|End|Arrow)/.test(event.key) && event.stopPropagation()}
      onScroll={({ currentTarget: { scrollTop, scrollHeight, clientHeight } }) => {
        if (clientHeight === size.height) following.current = scrollTop + clientHeight > scrollHeight - ROW_HEIGHT;
      }}
    >
      <div style={{ height: rows.length * ROW_HEIGHT, paddingTop: first * ROW_HEIGHT }}>
        {rows.slice(first, end).map(({ key, entry, leads, text }) => (
          <div key={key} className="log-row" data-kind={entry.kind} style={{ height: ROW_HEIGHT }}>
            <time>{leads && clock.format(entry.date)}</time>
            <i>{leads && MARKS[entry.kind]}</i>
            {text}
          </div>
        ))}
      </div>
    </div>
  );
}
