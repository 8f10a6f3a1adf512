import type { FileRequest } from '../../core/protocol/desktop.ts';
import { run } from '../engine/commands.ts';
import { currentStatus } from '../engine/state.ts';
import { chooseFile, stemOf } from './files.ts';

const PROJECTS = [{ name: 'Backlot project', extensions: ['backlot'] }];

export function chooseProject(request: Omit<FileRequest, 'filters'>): Promise<string | null> {
  return chooseFile({ ...request, filters: PROJECTS });
}

export async function newProject(content: 'empty' | 'demo'): Promise<void> {
  const path = await chooseProject({
    mode: 'save',
    title: 'New project',
    action: 'Create',
    suggestedName: 'Untitled.backlot',
  });
  if (path) await run('NewScene', path, content);
}

export async function openProject(): Promise<void> {
  const path = await chooseProject({ mode: 'open', title: 'Open project', action: 'Open' });
  if (path) await run('LoadScene', path);
}

export async function saveProjectAs(): Promise<void> {
  const suggestedName = `${stemOf(currentStatus().project)} copy.backlot`;
  const path = await chooseProject({ mode: 'save', title: 'Save project as', action: 'Save', suggestedName });
  if (path) await run('SaveSceneAs', path);
}
