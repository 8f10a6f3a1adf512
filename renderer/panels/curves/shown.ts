import type { Take } from '../../../core/project/project.ts';
import { run } from '../../engine/commands.ts';
import { setCurveState, useCurveState, type CurvePoint, type Frames } from './curveState.ts';
import type { Channel } from './plot.ts';

/** The take on show, as the parts of the panel need it. */
export interface Shown {
  /** Of its trait. */
  name: string;
  take: Take;
  /** Such as `take 1 / A / 3.1 (smoothed)`. */
  title: string;
  fps: number;
  visible: Channel[];
  /** The whole frames that the take covers. */
  frames: Frames;
  view: Frames;
  /** Changes whenever solving again could give something else. Undefined while the preview is off. */
  previewVersion: unknown;
}

export function nearestFrame({ frames: [first, last] }: Shown, frame: number): number {
  return Math.max(first, Math.min(last, Math.round(frame)));
}

export async function movePoint(
  trait: string,
  { channel, frame }: CurvePoint,
  value: number,
  newFrame: number,
): Promise<void> {
  const made = await run('MoveTakeKey', trait, channel, frame, value, useCurveState.getState().falloff, newFrame);
  if (made !== undefined) setCurveState({ point: { channel, frame: newFrame } });
}
