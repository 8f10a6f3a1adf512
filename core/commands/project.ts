import { choice, integer, json, named, number, optional, path } from '../syntax/args.ts';
import { command, restricted, returning, type CommandInfo } from '../syntax/spec.ts';
import { z } from 'zod';

export interface FolderListing {
  path: string;
  parent: string | null;
  separator: string;
  entries: { name: string; folder: boolean }[];
}

export interface FormatInfo {
  label: string;
  extensions: string[];
}

export const projectCommands = {
  NewScene: command('Creates a project file and opens it.', path(), optional(choice('content', ['empty', 'demo']))),
  LoadScene: command('Opens a project.', path()),
  ClearScene: command('Removes every item, unless that would remove a recorded take.'),
  SaveScene: command('Answers once every edit is on the disk, and fails if one cannot be saved.'),
  SaveSceneAs: command('Copies the project to a new file and goes on in the copy. Edits are always saved.', path()),
  SaveSceneCopy: command('Copies the project to a new file.', path()),
  Undo: command('Takes back the last edit. It never removes a recorded take.'),
  Redo: command('Makes the last undone edit again.'),
};

export const systemCommands = {
  ListCommands: returning<CommandInfo[]>()('Lists every command with its arguments.'),
  ListFolder: returning<FolderListing>()("Lists a folder, by default the project's.", optional(path('folder'))),
  Wait: command('Answers after a time. In a command file it lets the studio run.', number('seconds', 0, 86_400)),
  CancelJob: command('Cancels long work such as an export.', integer('job', 1, Number.MAX_SAFE_INTEGER)),
  GetViewState: restricted(
    returning<unknown>()('Gives something that the window remembers, such as its layout.', named('key')),
  ),
  SetViewState: restricted(
    command('Remembers something for the window.', named('key'), json('value', 'JSON', z.json())),
  ),
};
