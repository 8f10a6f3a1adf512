/** What both ends of a phone's link agree on. The page imports this, so it stays free of libraries. */
export const PHONE_KIND = 'phone';
export const PHONE_PORT = 7443;
export const LINK_ROUTE = '/link';

export const FOCAL_LENGTHS = { min: 12, max: 200, usual: 24 };
export const FOCUS_DISTANCES = { min: 0.2, max: 100, usual: 5 };

/** The studio gives a link up after hearing nothing for this many seconds, and the page one that does not open. */
export const SILENCE = 5;
/** The page waits longer on an open link, since it cannot tell a dead one from a studio that stands still. */
export const PAGE_PATIENCE = 8;
/** How much of a performance the page keeps while the studio does not have it. */
export const KEPT_SECONDS = 120;

export const MAX_MESSAGE_BYTES = 1024;
/** A second, and at once: when Wi-Fi has stalled, seconds of samples come together. */
export const MESSAGE_LIMIT = { rate: 300, burst: 1500 };

/** WebSocket close codes. After `key` and `replaced` the page does not try again. */
export const CLOSE = { misuse: 1008, key: 4001, replaced: 4002 };

export const STEPS = ['reached', 'certificate', 'key', 'sensors'] as const;
export type Step = (typeof STEPS)[number];

export const STEP_LABELS: Record<Step, string> = {
  reached: 'Computer reached',
  certificate: 'Certificate accepted',
  key: 'Pairing key',
  sensors: 'Motion sensors',
};

/** The first step that has not been passed. */
export interface Progress {
  step: Step | 'done';
  failed: boolean;
  advice: string;
}

export type StepState = 'passed' | 'waiting' | 'failed' | 'later';

export const STEP_TONES: Record<StepState, string> = {
  passed: 'ok',
  waiting: 'waiting',
  failed: 'error',
  later: 'off',
};

export function stateOf(step: Step, progress: Progress): StepState {
  if (step === progress.step) return progress.failed ? 'failed' : 'waiting';
  return progress.step === 'done' || STEPS.indexOf(step) < STEPS.indexOf(progress.step) ? 'passed' : 'later';
}

export const SENSOR_PROBLEMS = {
  denied: 'Motion access was refused. Allow it in the browser’s site settings, or quit the browser and scan again.',
  absent: 'The browser gives no motion data. Open the link on a phone, in Chrome or Safari.',
  lost: 'The phone has lost its place. Point it at something well lit and move it slowly.',
};
export type SensorProblem = keyof typeof SENSOR_PROBLEMS;

export interface PhoneInfo extends Progress {
  device: string;
  /** Of its manager. */
  address: string;
  /** False once its key is revoked. */
  paired: boolean;
  connected: boolean;
}
