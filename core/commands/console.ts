import type { JournalEntry } from '../protocol/messages.ts';
import { integer, named, optional, path, rest, text } from '../syntax/args.ts';
import { allRestricted, command, returning } from '../syntax/spec.ts';

export interface LogPage {
  /** Entries with a lower id are gone. */
  first: number;
  entries: JournalEntry[];
}

/** Through these, a script could run any command or read its result. */
const logCommands = allRestricted({
  RunLines: returning<unknown>()(
    'Checks command lines, runs them until one fails, logs each with its result and gives the last result.',
    text('lines'),
  ),
  RunLogged: returning<unknown>()(
    'Runs one command and logs it with its result.',
    named('command'),
    rest(text('argument')),
  ),
  GetLog: returning<LogPage>()(
    "Gives the console's log, or its entries after an id.",
    optional(integer('after', 0, Number.MAX_SAFE_INTEGER)),
  ),
  ClearLog: command("Empties the console's log."),
  SaveLog: command("Writes the console's log to a text file.", path()),
  SaveCommandList: command("Writes every command with its arguments to a text file, plug-ins' too.", path()),
});

export const consoleCommands = {
  ...logCommands,
  StatusMsg: command('Shows a message in the window and logs it.', rest(text('word'))),
};

/** A result as people read it: text as it is, and a list with an entry on each line. */
export function formatResult(result: unknown): string {
  const plain = (value: unknown): string => (typeof value === 'string' ? value : JSON.stringify(value));
  const isTable = Array.isArray(result) && result.some((entry) => typeof entry !== 'number');
  return isTable ? result.map(plain).join('\n') : plain(result);
}
