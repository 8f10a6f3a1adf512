import { memo, useEffect, useLayoutEffect, useMemo, useRef, useState } from 'react';
import type { CSSProperties, KeyboardEvent, ReactNode } from 'react';
import type { PassChoice } from '../../../core/project/passes.ts';
import type { Project } from '../../../core/project/project.ts';
import { currentStatus } from '../../engine/state.ts';
import { shortcutOf } from '../../ui/shortcuts.ts';
import { useRowWindow } from '../../ui/useRowWindow.ts';
import { usePanel } from './panelState.ts';
import { PassCells } from './PassCells.tsx';
import { pressOnRow } from './rowKeys.ts';
import { ROW_HEIGHT, type Entry } from './rows.ts';
import { subjectOf } from './subject.ts';
import { TraitCells } from './TraitCells.tsx';

/** Headings and widths. The note takes the width that is left. */
const COLUMNS: [string, number?][] = [
  ['Take', 226],
  ['Scene', 48],
  ['Shot', 40],
  ['Length', 56],
  ['Lens', 136],
  ['Date', 90],
  ['Rating', 96],
  ['Note'],
  ['Compare', 58],
  ['Choice', 66],
  ['Actions', 80],
];
const HEADING_HEIGHT = 24;

interface TableProps {
  project: Project;
  entries: Entry[];
  choice: PassChoice;
}

type RowProps = Omit<TableProps, 'entries'> & { entry: Entry; index: number; tabStop: boolean };

/** Scrolling draws only the rows that come into view. */
const Row = memo(function Row({ project, entry, choice, index, tabStop }: RowProps): ReactNode {
  const subject = useMemo(() => subjectOf(project, entry, choice), [project, entry, choice]);
  // The cursor passing over a row leaves its cells alone.
  const cells = useMemo(
    () =>
      entry.kind === 'pass' ? (
        <PassCells project={project} entry={entry} subject={subject} />
      ) : (
        <TraitCells project={project} entry={entry} subject={subject} />
      ),
    [project, entry, subject],
  );
  return (
    <tr
      data-kind={entry.kind}
      data-selected={subject.choice === 'chosen' || undefined}
      aria-rowindex={index + 2}
      aria-level={entry.level}
      aria-expanded={entry.kind === 'pass' ? entry.open : undefined}
      tabIndex={tabStop ? 0 : -1}
      style={{ height: ROW_HEIGHT, '--level': entry.level } as CSSProperties}
      onFocus={() => usePanel.setState({ cursor: entry.key })}
    >
      {cells}
    </tr>
  );
});

function Gap({ rows }: { rows: number }): ReactNode {
  return rows > 0 && <tr aria-hidden style={{ height: rows * ROW_HEIGHT }} />;
}

function reveal(scroller: HTMLElement, index: number): void {
  const top = index * ROW_HEIGHT;
  const least = top + ROW_HEIGHT + HEADING_HEIGHT - scroller.clientHeight;
  scroller.scrollTo({ top: Math.min(top, Math.max(scroller.scrollTop, least)) });
}

export function TakeTable({ project, entries, choice }: TableProps): ReactNode {
  const [scroller, setScroller] = useState<HTMLElement | null>(null);
  const [first, end] = useRowWindow(scroller, entries.length, ROW_HEIGHT);
  const cursor = usePanel((panel) => panel.cursor);
  const at = entries.findIndex(({ key }) => key === cursor);
  const tabStop = at >= first && at < end ? at : first;
  /** Set while the keyboard leads: the cursor's row gets the focus once it is drawn, or else this one. */
  const wanted = useRef<number>(undefined);
  const revealed = useRef<string>(undefined);

  useLayoutEffect(() => {
    if (wanted.current === undefined) return;
    const index = at < 0 ? Math.min(wanted.current, entries.length - 1) : at;
    const row = scroller?.querySelector<HTMLElement>(`tr[aria-rowindex="${index + 2}"]`);
    // The focus falls to the body when its row is deleted or scrolled away.
    if (document.activeElement !== document.body && !document.activeElement?.matches('.takes tr')) {
      wanted.current = undefined;
    } else row?.focus({ preventScroll: true });
  });

  useEffect(() => {
    const forget = (): void => void (wanted.current = undefined);
    window.addEventListener('pointerdown', forget, true);
    return () => window.removeEventListener('pointerdown', forget, true);
  }, []);

  // A take may be chosen from a controller or a phone.
  useEffect(() => {
    if (!scroller || revealed.current === choice.pass?.id) return;
    revealed.current = choice.pass?.id;
    const index = entries.findIndex(({ key }) => key === choice.pass?.id);
    if (index >= 0 && !scroller.contains(document.activeElement)) reveal(scroller, index);
  }, [scroller, entries, choice]);

  const press = (event: KeyboardEvent): void => {
    // The keyboard may be what is being recorded.
    if (!scroller || at < 0 || !(event.target instanceof HTMLTableRowElement) || currentStatus().recording) return;
    const key = shortcutOf(event);
    if (event.repeat && !/^(Arrow|Page)/.test(key)) return;
    const page = Math.max(1, Math.floor((scroller.clientHeight - HEADING_HEIGHT) / ROW_HEIGHT));
    const next = pressOnRow(key, entries, at, { subject: subjectOf(project, entries[at], choice), page });
    if (next === undefined) return;
    event.preventDefault();
    wanted.current = next;
    reveal(scroller, next);
    usePanel.setState({ cursor: entries[next].key });
  };

  return (
    <div className="scroll takes-scroller" ref={setScroller}>
      <table className="table takes" role="treegrid" aria-label="Takes" aria-rowcount={entries.length + 1}>
        <thead>
          <tr>
            {COLUMNS.map(([heading, width]) => (
              <th key={heading} style={{ width }} className={heading === 'Length' ? 'end' : undefined}>
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody onKeyDown={press}>
          <Gap rows={first} />
          {entries.slice(first, end).map((entry, place) => (
            <Row
              key={entry.key}
              {...{ project, entry, choice }}
              index={first + place}
              tabStop={first + place === tabStop}
            />
          ))}
          <Gap rows={entries.length - end} />
        </tbody>
      </table>
    </div>
  );
}
