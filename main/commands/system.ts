import { readdir, stat } from 'node:fs/promises';
import { dirname, join, resolve, sep } from 'node:path';
import { UserError } from '../../core/base/errors.ts';
import type { FolderListing, systemCommands } from '../../core/commands/project.ts';
import { fileError } from '../base/files.ts';
import { viewSection } from '../config/sections.ts';
import type { Handlers } from './context.ts';

const MAX_VIEW_STATE_LENGTH = 200_000;

async function listFolder(path: string): Promise<FolderListing> {
  const found = await readdir(path, { withFileTypes: true }).catch((error: unknown) => {
    throw fileError('list', path, error);
  });
  const entries = await Promise.all(
    found
      .filter((entry) => !entry.name.startsWith('.'))
      .map(async (entry) => {
        const kind = entry.isSymbolicLink() ? await stat(join(path, entry.name)).catch(() => entry) : entry;
        return { name: entry.name, folder: kind.isDirectory() };
      }),
  );
  const { compare } = new Intl.Collator(undefined, { numeric: true });
  entries.sort((a, b) => Number(b.folder) - Number(a.folder) || compare(a.name, b.name));
  return { path, parent: dirname(path) === path ? null : dirname(path), separator: sep, entries };
}

export const systemHandlers: Handlers<typeof systemCommands> = {
  ListCommands: ({ commands }) => commands.describe(),
  ListFolder: ({ session }, folder) => listFolder(resolve(folder ?? dirname(session.store.path))),

  Wait: ({ workspace: { jobs, clock } }, seconds) =>
    jobs.run(`Waiting ${seconds} s`, ({ signal }) => {
      const { promise, resolve: done, reject } = Promise.withResolvers<void>();
      const cancel = clock.after(seconds, done);
      signal.addEventListener('abort', () => reject(signal.reason));
      return promise.finally(cancel);
    }),

  CancelJob: ({ workspace }, id) => workspace.jobs.cancel(id),

  GetViewState({ workspace }, key) {
    const view = workspace.settings.get(viewSection);
    return Object.hasOwn(view, key) ? view[key] : null;
  },

  SetViewState({ workspace }, key, value) {
    if (JSON.stringify(value).length > MAX_VIEW_STATE_LENGTH) {
      throw new UserError(`A view state holds at most ${MAX_VIEW_STATE_LENGTH} characters.`);
    }
    return workspace.settings.update(
      viewSection,
      (view) => void Object.defineProperty(view, key, { value, enumerable: true }),
    );
  },
};
