import { resolve } from 'node:path';
import type { backupCommands } from '../../core/commands/backups.ts';
import { copyProject } from '../store/copy.ts';
import { buildFile, openForReading } from '../store/projectFile.ts';
import type { Handlers } from './context.ts';

export const backupHandlers: Handlers<typeof backupCommands> = {
  ListBackups: ({ workspace }, project) => workspace.projects.backups.list(project),

  async RestoreBackup({ workspace }, backup, path) {
    workspace.projects.refuseToLeave();
    const from = resolve(backup);
    openForReading(from).close();
    await workspace.jobs.run('Restoring a backup', ({ signal }) =>
      buildFile(resolve(path), async (to) => void (await copyProject({ from, to }, { signal }))),
    );
    await workspace.projects.load(path);
  },
};
