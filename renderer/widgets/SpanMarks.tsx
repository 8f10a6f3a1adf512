import './spanMarks.css';
import type { ReactNode } from 'react';
import type { Gap } from '../../core/take/gaps.ts';

/** Spans closer than this share of the width are drawn as one. */
const FINEST = 0.002;

interface SpanProps {
  gaps: readonly Gap[];
  filled: readonly Gap[];
  /** Where a time lies across the parent, from 0 to 1. */
  along(time: number): number;
}

/** A take's gaps, solid, and its filled spans, hatched over them. They fill the height of a positioned parent. */
export function SpanMarks({ gaps, filled, along }: SpanProps): ReactNode {
  return Object.entries({ gap: gaps, filled }).flatMap(([kind, spans]) => {
    const marks: Gap[] = [];
    for (const [from, to] of spans.map((span) => span.map(along))) {
      const last = marks.at(-1);
      if (last && from - last[1] < FINEST) last[1] = to;
      else if (to > from) marks.push([from, to]);
    }
    return marks.map(([from, to]) => (
      <div
        key={`${kind} ${from}`}
        className="span-mark"
        data-span={kind}
        title={kind === 'gap' ? 'Gap: a device gave nothing usable' : 'Filled: the motion is made up'}
        style={{ left: `${from * 100}%`, width: `${(to - from) * 100}%` }}
      />
    ));
  });
}
