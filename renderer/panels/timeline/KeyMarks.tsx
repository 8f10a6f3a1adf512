import { useMemo, type ReactNode } from 'react';
import { keyTimes } from '../../../core/project/keying.ts';
import type { Item } from '../../../core/scene/item.ts';
import { framesPerSecond } from '../../../core/time/frameRate.ts';
import { useProject, useStatus } from '../../engine/state.ts';

/** The selected item's keys on a ruler `width` pixels wide. Keys that share a pixel share a mark. */
export function KeyMarks({ width }: { width: number }): ReactNode {
  const id = useStatus((status) => status.selection.at(-1));
  const item = useProject(({ items }) => items[id ?? ''] as Item | undefined);
  const { firstFrame, lastFrame, frameRate } = useProject(({ scene }) => scene);
  return useMemo(() => {
    const pixels = (item ? keyTimes(item) : [])
      .map((time) => Math.round(((time * framesPerSecond(frameRate) - firstFrame) / (lastFrame - firstFrame)) * width))
      .filter((left) => left >= 0 && left <= Math.ceil(width));
    return [...new Set(pixels)].map((left) => <span key={left} className="key-mark" style={{ left }} />);
  }, [item, firstFrame, lastFrame, frameRate, width]);
}
