import { z } from 'zod';
import { create } from 'zustand';
import type { ImportResult } from '../../core/commands/import.ts';
import type { FormatInfo } from '../../core/commands/project.ts';
import { call, gesture, run } from '../engine/commands.ts';
import { latestFrame } from '../engine/live.ts';
import { remembered } from '../engine/remembered.ts';
import { chooseFile, folderOf } from './files.ts';

export interface ImportState {
  /** The files that wait for the user's options. */
  paths: string[];
  /** They are copies of what was dropped on a browser, which nobody will save again. */
  copies: boolean;
  report: ImportResult[];
}

export const useImport = create<ImportState>(() => ({ paths: [], copies: false, report: [] }));

const lastSource = remembered('import', z.object({ folder: z.string().default('') }));

export function fileNameOf(path: string): string {
  return path.replace(/^.*[\\/]/, '');
}

export async function importFormats(): Promise<FormatInfo[]> {
  return (await run('ListImportFormats')) ?? [];
}

async function chooseSource(title: string): Promise<string | null> {
  const formats = await importFormats();
  const all = { name: 'All that can be imported', extensions: formats.flatMap(({ extensions }) => extensions) };
  const filters = [all, ...formats.map(({ label, extensions }) => ({ name: label, extensions }))];
  const { folder } = lastSource.getState();
  // It may have been on a disk that is gone.
  const remains = folder !== '' && (await call('ListFolder', folder).catch(() => undefined));
  const path = await chooseFile({ mode: 'open', title, action: 'Choose', filters, ...(remains && { folder }) });
  if (path) lastSource.setState({ folder: folderOf(path) });
  return path;
}

export async function importFile(): Promise<void> {
  const path = await chooseSource('Import');
  if (path) useImport.setState({ paths: [path], copies: false });
}

export async function relinkModel(name: string): Promise<void> {
  const path = await chooseSource(`Relink ${name}`);
  const result = path && (await run('RelinkModel', name, path));
  if (result && result.notes.length > 0) useImport.setState({ report: [result] });
}

/** Plays the first of the new clips from the playhead. */
export async function loadClips(name: string): Promise<void> {
  const path = await chooseSource(`Load clips for ${name}`);
  const step = gesture();
  const result = path && (await step('LoadClips', name, path));
  if (!result) return;
  await step('AddStrip', name, result.clips[0], latestFrame().frame);
  if (result.notes.length > 0) useImport.setState({ report: [result] });
}
