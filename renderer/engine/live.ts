/** Values that change with every sample. They go straight to the DOM or a canvas and never through React state. */
import { useEffect, useLayoutEffect, useRef } from 'react';
import { Signal } from '../../core/base/signal.ts';
import type { LiveFrame } from '../../core/protocol/messages.ts';

let latest: LiveFrame = { time: 0, frame: 0, items: {}, traits: {}, tracks: {}, compared: {}, graph: null };
let scheduled = false;

/** Fires at most once a display frame, and only after something has changed. */
export const liveFrames = new Signal<LiveFrame>();

export function latestFrame(): LiveFrame {
  return latest;
}

export function receiveFrame(frame: LiveFrame): void {
  latest = frame;
  if (scheduled) return;
  scheduled = true;
  requestAnimationFrame(() => {
    scheduled = false;
    liveFrames.emit(latest);
  });
}

/** Calls `show` after each render and for each new frame. */
export function useLive(show: (frame: LiveFrame) => void): void {
  const current = useRef(show);
  useLayoutEffect(() => {
    current.current = show;
    show(latest);
  });
  useEffect(() => liveFrames.on((frame) => current.current(frame)), []);
}
