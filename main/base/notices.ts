import type { Logger } from 'pino';
import { Signal } from '../../core/base/signal.ts';
import type { Notice } from '../../core/protocol/messages.ts';
import type { Journal } from './journal.ts';

const MAX_UNREAD = 20;

/** What the user is told unasked. Each notice goes to the windows, the console and the log. */
export class Notices {
  readonly noticed = new Signal<Notice>();
  /** Those that no window has shown yet. The oldest give way. */
  readonly unread: Notice[] = [];
  readonly #journal: Journal;
  readonly #log: Logger;

  constructor(journal: Journal, log: Logger) {
    this.#journal = journal;
    this.#log = log;
  }

  notify(level: Notice['level'], text: string): void {
    this.#journal.add(level, text);
    this.#log[level === 'warning' ? 'warn' : level](text);
    if (this.unread.push({ level, text }) > MAX_UNREAD) this.unread.shift();
    this.noticed.emit({ level, text });
  }
}
