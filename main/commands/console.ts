import { extname, resolve } from 'node:path';
import { messageOf, UserError } from '../../core/base/errors.ts';
import { formatResult, type consoleCommands } from '../../core/commands/console.ts';
import { withoutPairingKeys, withoutSecrets } from '../../core/commands/secrets.ts';
import type { JournalEntry } from '../../core/protocol/messages.ts';
import { quoteWord } from '../../core/syntax/line.ts';
import { writeWhole } from '../base/files.ts';
import type { Handlers } from './context.ts';
import { commandList } from './reference.ts';
import type { Workspace } from './workspace.ts';

function echo({ journal, settingsSections }: Workspace, line: string): void {
  const settings = settingsSections.all().flatMap((section) => section.fields ?? []);
  journal.add('command', withoutSecrets(line.trim(), settings));
}

async function logged(workspace: Workspace, line: string, run: () => Promise<unknown>): Promise<unknown> {
  const { journal } = workspace;
  echo(workspace, line);
  try {
    const result = await run();
    if (result !== null) journal.add('result', withoutPairingKeys(formatResult(result)));
    return result;
  } catch (error) {
    // Some commands log their own failure.
    if (journal.entries.at(-1)?.text !== messageOf(error)) journal.add('error', messageOf(error));
    throw error;
  }
}

/** The lines that hold a command. A slip in any of them is logged and thrown. */
function checkedLines(workspace: Workspace, text: string): string[] {
  const lines = text.trimEnd().split(/\r\n?|\n/);
  return lines.filter((line, index) => {
    try {
      return workspace.runner.commands.check(line) !== undefined;
    } catch (error) {
      const message = lines.length > 1 ? `Nothing was run. Line ${index + 1}: ${messageOf(error)}` : messageOf(error);
      echo(workspace, line);
      workspace.journal.add('error', message);
      throw new UserError(message, { cause: error });
    }
  });
}

function logLine({ date, kind, text }: JournalEntry): string {
  const head = `${new Date(date).toISOString()} ${kind.padEnd(8)}`;
  return `${head}${text.replaceAll('\n', `\n${' '.repeat(head.length)}`)}\n`;
}

function writeText(path: string, text: string): Promise<void> {
  if (extname(path).toLowerCase() === '.backlot') throw new UserError(`${path} is a project's name. End it in .txt.`);
  return writeWhole(resolve(path), text);
}

export const consoleHandlers: Handlers<typeof consoleCommands> = {
  async RunLines({ workspace }, text) {
    let result: unknown = null;
    for (const line of checkedLines(workspace, text)) {
      result = await logged(workspace, line, () => workspace.runner.runLine(line));
    }
    return result;
  },

  RunLogged: ({ workspace }, name, args) =>
    logged(workspace, [name, ...args].map(quoteWord).join(' '), () => workspace.runner.run(name, args)),

  GetLog: ({ workspace: { journal } }, after = 0) => ({
    first: journal.entries.at(0)?.id ?? Number.MAX_SAFE_INTEGER,
    entries: journal.entries.filter(({ id }) => id > after),
  }),

  ClearLog({ workspace }) {
    workspace.journal.entries.length = 0;
    workspace.revisions.revise('journal');
  },

  SaveLog: ({ workspace }, path) => writeText(path, workspace.journal.entries.map(logLine).join('')),
  SaveCommandList: ({ commands }, path) => writeText(path, commandList(commands.describe())),
  StatusMsg: ({ workspace }, words) => void (words.length > 0 && workspace.notices.notify('info', words.join(' '))),
};
