import { optional, path } from '../syntax/args.ts';
import { command, returning } from '../syntax/spec.ts';

export interface BackupInfo {
  path: string;
  /** The path of the project that it is a copy of. */
  project: string;
  /** ISO 8601. */
  date: string;
  bytes: number;
}

export const backupCommands = {
  ListBackups: returning<BackupInfo[]>()(
    'Lists the backups of a project, or of all, newest first.',
    optional(path('project')),
  ),
  RestoreBackup: command(
    'Copies a backup to a new file and opens that. It never replaces a file.',
    path('backup'),
    path(),
  ),
};
