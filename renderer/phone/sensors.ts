/// <reference types="webxr" />
import type { SensorProblem } from '../../core/phone/link.ts';
import { poseFromOrientation, poseFromWebXr, type Pose } from '../../core/phone/pose.ts';

const FIRST_READING_MS = 3000;
/** Browsers report orientation only when it changes. After this long the last reading is repeated. */
const REPEAT_MS = 50;

export interface SensorListener {
  /** `time` is in milliseconds on the page's clock. */
  reading(pose: Pose, time: number, source: 'webxr' | 'orientation'): void;
  problem(problem: SensorProblem): void;
  /** Later readings have another origin. */
  reset(): void;
  /** The sensors must be started again. */
  ended(): void;
}

let hasWebXr = false;
let stopOrientation: AbortController | undefined;

// Asked early, because a session or a permission must be requested straight from a tap.
navigator.xr?.isSessionSupported('immersive-ar').then(
  (supported) => (hasWebXr = supported),
  () => undefined,
);

async function startWebXr(xr: XRSystem, root: HTMLElement, listener: SensorListener): Promise<void> {
  const session = await xr.requestSession('immersive-ar', { requiredFeatures: ['dom-overlay'], domOverlay: { root } });
  try {
    // A session gives no frames until it has a layer, though nothing is drawn there.
    const context = document.createElement('canvas').getContext('webgl', { xrCompatible: true });
    await session.updateRenderState({ baseLayer: new XRWebGLLayer(session, context as WebGLRenderingContext) });
    const space = await session.requestReferenceSpace('local');
    space.addEventListener('reset', () => listener.reset());
    session.addEventListener('end', () => listener.ended());
    session.requestAnimationFrame(function read(time, frame) {
      session.requestAnimationFrame(read);
      const transform = frame.getViewerPose(space)?.transform;
      if (!transform) return listener.problem('lost');
      const { position: at, orientation: turn } = transform;
      listener.reading(poseFromWebXr([at.x, at.y, at.z], [turn.x, turn.y, turn.z, turn.w]), time, 'webxr');
    });
  } catch (error) {
    await session.end();
    throw error;
  }
}

function screenAngle(): number {
  // Safari's older property comes first: on an iPad the newer one counts from landscape, and the sensors do not.
  return (window as { orientation?: number }).orientation ?? screen.orientation.angle;
}

async function startOrientation(listener: SensorListener): Promise<void> {
  const api = window.DeviceOrientationEvent as { requestPermission?(): Promise<string> } | undefined;
  if (!api) return listener.problem('absent');
  const answer = (await api.requestPermission?.().catch(() => 'denied')) ?? 'granted';
  if (answer === 'denied') return listener.problem('denied');

  const { signal } = (stopOrientation = new AbortController());
  let angles: [number, number, number] | undefined;
  let last = 0;
  const report = (time: number): void => {
    last = time;
    if (angles) listener.reading(poseFromOrientation(...angles, screenAngle()), time, 'orientation');
  };
  const read = ({ alpha, beta, gamma, timeStamp }: DeviceOrientationEvent): void => {
    if (alpha === null || beta === null || gamma === null) return;
    angles = [alpha, beta, gamma];
    report(timeStamp);
  };
  addEventListener('deviceorientation', read, { signal });
  // The sensors stop while the page is hidden, and start again from another heading.
  const forget = (): void => {
    angles = undefined;
    listener.reset();
  };
  document.addEventListener('visibilitychange', forget, { signal });
  setTimeout(() => angles ?? (signal.aborted || listener.problem('absent')), FIRST_READING_MS);
  requestAnimationFrame(function repeat(time) {
    if (signal.aborted) return;
    requestAnimationFrame(repeat);
    if (time - last > REPEAT_MS) report(time);
  });
}

/** Call it from a tap. `overlay` stays on the screen during a WebXR session. */
export async function startSensors(overlay: HTMLElement, listener: SensorListener): Promise<void> {
  stopOrientation?.abort();
  listener.reset();
  if (hasWebXr && navigator.xr) {
    try {
      return await startWebXr(navigator.xr, overlay, listener);
    } catch {
      hasWebXr = false;
    }
  }
  return startOrientation(listener);
}
