import { useRef, type PointerEvent, type ReactNode } from 'react';
import type { RehearsalStrip } from '../../../core/commands/rehearsal.ts';
import { clamp } from '../../../core/math/scalar.ts';

/** Times on the engine's clock. */
export interface Picked {
  from: number;
  to: number;
}

const BARS = 240;
const TICKS = 6;

/** For each bar, the most that any trait moved, each against its own liveliest moment. */
function heights({ traits, now }: RehearsalStrip, seconds: number): number[] {
  const bars = new Array<number>(BARS).fill(0);
  const width = Math.ceil(BARS / seconds / 4);
  for (const { motion } of traits) {
    const most = motion.reduce((greatest, [, moved]) => Math.max(greatest, moved), 1e-6);
    for (const [time, moved] of motion) {
      const last = Math.min(BARS - 1, Math.floor((1 - (now - time) / seconds) * BARS));
      for (let bar = Math.max(0, last - width + 1); bar <= last; bar++)
        bars[bar] = Math.max(bars[bar], Math.sqrt(moved / most));
    }
  }
  return bars;
}

interface StripProps {
  strip: RehearsalStrip;
  /** How far back it shows. */
  seconds: number;
  picked: Picked | null;
  onPick(picked: Picked | null): void;
}

/** The amount of motion in the rehearsal, with now at the right. Dragging picks a stretch. */
export function Strip({ strip, seconds, picked, onPick }: StripProps): ReactNode {
  const anchor = useRef(0);
  const percent = (time: number): number => clamp(1 - (strip.now - time) / seconds, 0, 1) * 100;
  const timeAt = (event: PointerEvent): number => {
    const { left, width } = event.currentTarget.getBoundingClientRect();
    return strip.now - seconds * (1 - clamp((event.clientX - left) / width, 0, 1));
  };
  const outline = heights(strip, seconds).map((height, bar) => `V${(1 - height * 0.9).toFixed(3)}H${bar + 1}`);

  return (
    <div
      className="strip"
      data-testid="rehearsal-strip"
      onPointerDown={(event) => {
        event.currentTarget.setPointerCapture(event.pointerId);
        anchor.current = timeAt(event);
        onPick(null);
      }}
      onPointerMove={(event) => {
        if (!event.currentTarget.hasPointerCapture(event.pointerId)) return;
        const time = timeAt(event);
        onPick({ from: Math.min(anchor.current, time), to: Math.max(anchor.current, time) });
      }}
    >
      <svg
        role="img"
        aria-label={`The motion of the last ${seconds} seconds`}
        viewBox={`0 0 ${BARS} 1`}
        preserveAspectRatio="none"
      >
        <path d={`M0 1${outline.join('')}V1Z`} />
      </svg>
      {picked && (
        <div
          className="strip-range"
          style={{ left: `${percent(picked.from)}%`, right: `${100 - percent(picked.to)}%` }}
        />
      )}
      {Array.from({ length: TICKS }, (_, index) => (
        <span key={index} className="strip-tick number" style={{ right: `${(index / TICKS) * 100}%` }}>
          {index === 0 ? 'now' : `−${(seconds * index) / TICKS} s`}
        </span>
      ))}
    </div>
  );
}
