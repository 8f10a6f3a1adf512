import { create } from 'zustand';
import { MAX_FRAME } from '../../../core/project/project.ts';

export type Frames = [first: number, last: number];

export interface CurvePoint {
  channel: string;
  frame: number;
}

interface CurveState {
  /** The recorded take that the view, range and point were chosen on. Its edited copy shares them. */
  subject: string | null;
  /** Null shows the whole take. */
  view: Frames | null;
  range: Frames | null;
  point: CurvePoint | null;
  hidden: string[];
  preview: boolean;
  smoothing: number;
  slip: number;
  speed: number;
  falloff: number;
}

/** Outlives the panel, which is unmounted while another tab is in front. */
export const useCurveState = create<CurveState>(() => ({
  subject: null,
  view: null,
  range: null,
  point: null,
  hidden: [],
  preview: false,
  smoothing: 0.3,
  slip: 1,
  speed: 2,
  falloff: 10,
}));

export const setCurveState = useCurveState.setState;

export function limited([first, last]: Frames): Frames {
  const length = Math.min(last - first, 2 * MAX_FRAME);
  const start = Math.max(-MAX_FRAME, Math.min(first, MAX_FRAME - length));
  return [start, Math.min(MAX_FRAME, start + length)];
}

export function pan([first, last]: Frames, frames: number): void {
  setCurveState({ view: limited([first + frames, last + frames]) });
}

/** The frame `about` stays where it is. The view is never narrower than two frames. */
export function zoom([first, last]: Frames, factor: number, about = (first + last) / 2): void {
  const scale = Math.max(factor, 2 / (last - first));
  setCurveState({ view: limited([about + (first - about) * scale, about + (last - about) * scale]) });
}
