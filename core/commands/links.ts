import { path } from '../syntax/args.ts';
import { command, restricted, returning } from '../syntax/spec.ts';
import { overrides, type ImportResult } from './import.ts';

export const linkCommands = {
  ImportLinked: returning<ImportResult>()(
    'Imports a file and follows it: whenever it is saved again, its items are brought up to date. For a file that is linked already, it does that now.',
    path(),
    ...overrides,
  ),
  ListLinks: restricted(returning<{ path: string; items: number }[]>()('Lists the linked files.')),
  Unlink: command('Stops following a file. Its items stay as they are.', path()),
};
