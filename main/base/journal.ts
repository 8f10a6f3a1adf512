import { Signal } from '../../core/base/signal.ts';
import type { JournalEntry } from '../../core/protocol/messages.ts';
import type { Clock } from '../../core/time/clock.ts';

export const MAX_JOURNAL_ENTRIES = 2000;
const MAX_ENTRY_LENGTH = 20_000;

/** What the console shows: typed commands, their results, scripts' output and notices. The oldest entries give way. */
export class Journal {
  readonly added = new Signal<JournalEntry>();
  readonly entries: JournalEntry[] = [];
  readonly #clock: Clock;
  #lastId = 0;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  add(kind: JournalEntry['kind'], whole: string): void {
    const text = whole.length > MAX_ENTRY_LENGTH ? `${whole.slice(0, MAX_ENTRY_LENGTH)}…` : whole;
    const entry = { id: ++this.#lastId, date: this.#clock.date(), kind, text };
    if (this.entries.push(entry) > MAX_JOURNAL_ENTRIES) this.entries.shift();
    this.added.emit(entry);
  }
}
