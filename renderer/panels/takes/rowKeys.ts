import { toggleCompared } from './CompareTick.tsx';
import { setOpen } from './panelState.ts';
import type { Entry } from './rows.ts';
import type { Subject } from './subject.ts';

/** Acts on a key that is pressed on a row. Gives the index of the row to go on with, or undefined if it means nothing. */
export function pressOnRow(
  key: string,
  entries: readonly Entry[],
  at: number,
  { subject, page }: { subject: Subject; page: number },
): number | undefined {
  const entry = entries[at];
  const moves: Record<string, number | undefined> = {
    ArrowUp: at - 1,
    ArrowDown: at + 1,
    PageUp: at - page,
    PageDown: at + page,
    Home: 0,
    End: Infinity,
  };
  const to = moves[key];
  if (to !== undefined) return Math.max(0, Math.min(entries.length - 1, to));

  if (key === 'ArrowLeft' && !(entry.kind === 'pass' && entry.open)) {
    const parent = entries.findLastIndex(({ level }, index) => index < at && level < entry.level);
    return parent < 0 ? at : parent;
  }
  if (key === 'ArrowLeft' || key === 'ArrowRight') {
    if (entry.kind === 'pass') setOpen(entry.key, key === 'ArrowRight');
  } else if (key === 'Enter') subject.choose();
  else if (/^[0-5]$/.test(key)) subject.rate(Number(key));
  else if (key === 'C' && subject.finished) toggleCompared(subject.id);
  else if (key === 'Delete') subject.remove();
  else return undefined;
  return at;
}
