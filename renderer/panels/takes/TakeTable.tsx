import { memo, useState, type ReactNode } from 'react';
import type { Project, Take } from '../../../core/project/project.ts';
import { useRowWindow } from '../../ui/useRowWindow.ts';
import { ROW_HEIGHT, TakeRow } from './TakeRow.tsx';

/** Headings and widths. The note takes the width that is left. */
const COLUMNS: [string, number?][] = [
  ['Picture', 66],
  ['Take', 146],
  ['Scene', 58],
  ['Shot', 52],
  ['Length', 62],
  ['Date', 96],
  ['Rating', 100],
  ['Note'],
  ['Compare', 66],
  ['Choice', 68],
  ['Actions', 108],
];

/** Scrolling draws only the rows that come into view. */
const Row = memo(TakeRow);

function Gap({ rows }: { rows: number }): ReactNode {
  return rows > 0 && <tr aria-hidden style={{ height: rows * ROW_HEIGHT }} />;
}

export function TakeTable({ project, takes }: { project: Project; takes: Take[] }): ReactNode {
  const [scroller, setScroller] = useState<HTMLElement | null>(null);
  const [first, end] = useRowWindow(scroller, takes.length, ROW_HEIGHT);
  return (
    <div className="scroll takes-scroller" ref={setScroller}>
      <table className="table takes" aria-label="Takes" aria-rowcount={takes.length + 1}>
        <thead>
          <tr>
            {COLUMNS.map(([heading, width]) => (
              <th key={heading} style={{ width }} className={heading === 'Length' ? 'end' : undefined}>
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          <Gap rows={first} />
          {takes.slice(first, end).map((take, place) => (
            <Row key={take.id} project={project} take={take} index={first + place} />
          ))}
          <Gap rows={takes.length - end} />
        </tbody>
      </table>
    </div>
  );
}
