import type { JournalEntry } from '../../../core/protocol/messages.ts';

export interface LogRow {
  key: string;
  entry: JournalEntry;
  /** Whether the entry starts in this row. */
  leads: boolean;
  text: string;
}

/** Wraps entries into rows of at most `columns` characters, at a space where there is one. */
export function logRows(entries: readonly JournalEntry[], columns: number): LogRow[] {
  const piece = new RegExp(`.{1,${columns}}$|.{${Math.floor(columns / 2)},${columns - 1}} |.{${columns}}|^$`, 'gmu');
  return entries.flatMap((entry) =>
    (entry.text.match(piece) ?? []).map((text, index) => ({
      key: `${entry.id}.${index}`,
      entry,
      leads: index === 0,
      text,
    })),
  );
}
