import type { StudioStatus } from '../../core/protocol/messages.ts';
import { framesPerSecond } from '../../core/time/frameRate.ts';
import { deadDevicesOf } from './deadDevices.ts';
import type { Session } from './session.ts';

export function statusOf(session: Session): StudioStatus {
  const { project, studio, store, document, selection } = session;
  const { firstFrame, lastFrame, frameRate } = project.scene;
  return {
    frame: studio.frame,
    playing: studio.playing,
    recording: studio.recording.active,
    record: studio.record,
    startsIn: studio.countdown.remaining,
    ...project.switches,
    time: studio.time,
    firstFrame,
    lastFrame,
    framesPerSecond: framesPerSecond(frameRate),
    project: store.path,
    sources: Object.fromEntries(studio.runners.ordered.map((runner) => [runner.trait.id, runner.source])),
    deadDevices: deadDevicesOf(session),
    selection,
    undo: document.undoLabel,
    redo: document.redoLabel,
    alarm: store.alarm,
  };
}
