import type { FileRequest } from '../../core/desktop.ts';
import { currentCamera } from '../../core/project/project.ts';
import { run } from '../engine/commands.ts';
import { currentProject, currentStatus } from '../engine/state.ts';
import { chooseFile, stemOf } from './files.ts';
import { notify } from './notices.ts';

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

export async function exportTakes(): Promise<void> {
  const formats = (await run('ListExportFormats')) ?? [];
  const camera = currentCamera(currentProject());
  const path = await chooseFile({
    mode: 'save',
    title: camera ? `Export ${camera.name}` : 'Export',
    action: 'Export',
    filters: formats.map(({ label, extensions }) => ({ name: label, extensions })),
    suggestedName: `${stemOf(currentStatus().project)}.chan`,
  });
  const result = path && (await run('Export', path));
  if (result) notify('info', [`Exported ${result.frames} frames to ${result.path}.`, ...result.notes].join(' '));
}
