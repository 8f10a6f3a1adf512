/** The simulator's performance, a function of time: an operator who drifts from side to side, keeping a subject framed. */
import { DEGREES, type Vec3 } from '../../../core/math/scalar.ts';
import { Button } from './moveButtons.ts';

/** In the stage's axes, metres and degrees, with the PlayStation Eye at the origin. */
export interface HandheldPose {
  position: Vec3;
  hpb: Vec3;
}

/** How far beyond the Eye the subject stands. */
const SUBJECT_DISTANCE = 3.5;
const STEPS_PER_SECOND = 1.5;
const SWEEP_HZ = 1 / 14;

const ROUTINE_SECONDS = 12;
const PRESSES = [
  { button: Button.Cross, from: 0.8, to: 1.1 },
  { button: Button.Triangle, from: 4.2, to: 5 },
  { button: Button.Move, from: 5.8, to: 8.2 },
  { button: Button.Square, from: 9, to: 9.8 },
  { button: Button.Circle, from: 10.8, to: 11.1 },
];
/** Two equal squeezes, the second with Move held, so that a trigger zoom goes in and comes back. */
const SQUEEZES = [1.5, 6];
const SQUEEZE_SECONDS = 2;

export function handheldPose(time: number): HandheldPose {
  const wave = (hertz: number, phase = 0): number => Math.sin(2 * Math.PI * hertz * time + phase);
  const tremor = (phase: number): number => 0.6 * wave(8.3, phase) + 0.4 * wave(10.9, 2 * phase);
  const sway = (phase: number): number => 0.65 * wave(0.23, phase) + 0.35 * wave(0.61, 3 * phase);
  // The feet only move while the operator travels.
  const walking = wave(SWEEP_HZ, Math.PI / 2) ** 2;
  const bob = walking * wave(STEPS_PER_SECOND);
  const lean = walking * wave(STEPS_PER_SECOND / 2);

  const x = 0.6 * wave(SWEEP_HZ) + 0.015 * sway(1) + 0.008 * lean + 0.0002 * tremor(1);
  const y = 0.1 * wave(1 / 19) + 0.01 * sway(2) + 0.007 * bob + 0.0002 * tremor(2);
  const z = -1.5 + 0.18 * wave(1 / 23) + 0.012 * sway(3) + 0.0002 * tremor(3);
  const range = SUBJECT_DISTANCE - z;
  return {
    position: [x, y, z],
    hpb: [
      -Math.atan2(x, range) * DEGREES + 0.9 * sway(4) + 0.04 * tremor(4),
      Math.atan2(y, range) * DEGREES + 0.6 * sway(5) + 0.15 * bob + 0.04 * tremor(5),
      1.1 * sway(6) + 0.4 * lean + 0.05 * tremor(6),
    ],
  };
}

/** `buttons` is the wire's bit mask, `trigger` 0 to 255. */
export function handheldButtons(time: number): { buttons: number; trigger: number } {
  const beat = time % ROUTINE_SECONDS;
  const start = SQUEEZES.find((from) => beat >= from && beat < from + SQUEEZE_SECONDS);
  const trigger =
    start === undefined ? 0 : Math.round(220 * Math.sin((Math.PI * (beat - start)) / SQUEEZE_SECONDS) ** 2);
  const held = PRESSES.find(({ from, to }) => beat >= from && beat < to)?.button ?? 0;
  return { buttons: held | (trigger > 0 ? Button.T : 0), trigger };
}
