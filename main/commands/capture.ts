import type { captureCommands } from '../../core/commands/capture.ts';
import { startCapture, stopCapture } from '../devices/capture/capture.ts';
import type { Handlers } from './context.ts';

export const captureHandlers: Handlers<typeof captureCommands> = {
  StartCapture: ({ workspace }, name, path) =>
    startCapture(workspace.hub.device(name), path, (level, text) => workspace.notices.notify(level, text)),
  StopCapture: ({ workspace }, name) => stopCapture(workspace.hub.device(name)),
};
