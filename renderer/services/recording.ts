/** The window's ways to start a recording. Each asks first if a device that it needs is dead. */
import { create } from 'zustand';
import { recordingWarnings } from '../../core/project/recordingWarnings.ts';
import { run } from '../engine/commands.ts';
import { currentProject, currentStatus } from '../engine/state.ts';

export interface PendingRecording {
  start(): unknown;
  /** Picks among the armed traits, by id. */
  recorded?(trait: string): boolean;
}

export const usePendingRecording = create<{ pending?: PendingRecording }>(() => ({}));

export function startRecording(pending: PendingRecording): void {
  if (recordingWarnings(currentProject(), currentStatus().deadDevices, pending.recorded).length === 0) {
    pending.start();
    return;
  }
  document.exitPointerLock();
  usePendingRecording.setState({ pending });
}

function askingIf(records: boolean, start: () => unknown): void {
  if (records) startRecording({ start });
  else start();
}

export function recordTake(): void {
  const { recording, startsIn } = currentStatus();
  askingIf(!recording && startsIn === null, () => run('RecordTake'));
}

function play(command: 'PlayForward' | 'TogglePlay'): void {
  const { record, playing, startsIn } = currentStatus();
  askingIf(record && !playing && startsIn === null, () => run(command));
}

export const playForward = (): void => play('PlayForward');
export const togglePlay = (): void => play('TogglePlay');

export function switchRecord(on: boolean): void {
  askingIf(on && currentStatus().playing, () => run('Record', on ? 'on' : 'off'));
}
