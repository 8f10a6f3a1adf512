import { create } from 'zustand';
import type { DesktopBridge, FileRequest } from '../../core/protocol/desktop.ts';
import { currentStatus } from '../engine/state.ts';

export const desktop = (window as { backlotDesktop?: DesktopBridge }).backlotDesktop;

export interface PendingFile {
  request: FileRequest;
  answer(path: string | null): void;
}

export const usePendingFile = create<{ pending: PendingFile | null }>(() => ({ pending: null }));

/** A file's name without its folder and extension. */
export function stemOf(path: string): string {
  return path.replace(/^.*[\\/]/, '').replace(/\.[^.]*$/, '');
}

export function folderOf(path: string): string {
  return path.replace(/(?<=[\\/])[^\\/]*$/, '');
}

/** Asks for a path: natively on the desktop, else with the page's own dialog. Null when the user cancels. */
export function chooseFile(wanted: FileRequest): Promise<string | null> {
  const request = { folder: folderOf(currentStatus().project), ...wanted };
  if (desktop) return desktop.chooseFile(request);
  return new Promise((resolve) => {
    usePendingFile.getState().pending?.answer(null);
    const answer = (path: string | null): void => {
      usePendingFile.setState({ pending: null });
      resolve(path);
    };
    usePendingFile.setState({ pending: { request, answer } });
  });
}
