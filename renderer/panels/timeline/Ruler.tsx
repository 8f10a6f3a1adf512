import { useEffect, useMemo, useRef, useState, type PointerEvent, type ReactNode } from 'react';
import { framesPerSecond } from '../../../core/time/frameRate.ts';
import { run } from '../../engine/commands.ts';
import { useLive } from '../../engine/live.ts';
import { useProject, useStatus } from '../../engine/state.ts';
import { SpanMarks } from '../../widgets/SpanMarks.tsx';
import { KeyMarks } from './KeyMarks.tsx';
import { StripBars } from './StripBars.tsx';
import { takeBarOf } from './takeBar.ts';

const LABEL_SPACING = 64;

/** Round frame numbers, as many as have room. */
function ticks(first: number, last: number, width: number): number[] {
  const least = Math.max(1, ((last - first) * LABEL_SPACING) / Math.max(width, 1));
  const power = 10 ** Math.floor(Math.log10(least));
  const step = ([1, 2, 5].find((factor) => factor * power >= least) ?? 10) * power;
  const start = Math.ceil(first / step) * step;
  return Array.from({ length: Math.floor((last - start) / step) + 1 }, (_, index) => start + index * step + 0);
}

/** The frame scale with the playhead and the chosen take. It does not scrub while recording. */
export function Ruler(): ReactNode {
  const project = useProject((state) => state);
  const recording = useStatus((status) => status.recording);
  const { firstFrame, lastFrame, frameRate } = project.scene;
  const scale = useRef<HTMLDivElement>(null);
  const playhead = useRef<HTMLDivElement>(null);
  const takeBar = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  const fps = framesPerSecond(frameRate);
  const take = useMemo(() => takeBarOf(project), [project]);
  const along = (frame: number): number => Math.min(1, Math.max(0, (frame - firstFrame) / (lastFrame - firstFrame)));

  useEffect(() => {
    const observer = new ResizeObserver(([entry]) => setWidth(entry.contentRect.width));
    if (scale.current) observer.observe(scale.current);
    return () => observer.disconnect();
  }, []);

  useLive(({ time, frame }) => {
    scale.current?.setAttribute('aria-valuenow', String(frame));
    if (playhead.current) playhead.current.style.translate = `${along(time * fps) * width}px`;
    if (!takeBar.current || !take) return;
    takeBar.current.style.left = `${along(take.start * fps) * 100}%`;
    takeBar.current.style.right = `${(1 - along((take.open ? time : take.end) * fps)) * 100}%`;
  });

  function scrub(event: PointerEvent<HTMLDivElement>): void {
    if (recording || !event.currentTarget.hasPointerCapture(event.pointerId)) return;
    const share = (event.clientX - event.currentTarget.getBoundingClientRect().left) / width;
    void run('GoToFrame', Math.round(firstFrame + Math.min(1, Math.max(0, share)) * (lastFrame - firstFrame)));
  }

  return (
    <div className="ruler">
      <div
        ref={scale}
        className="ruler-scale"
        role="slider"
        tabIndex={0}
        aria-label="Playhead"
        aria-valuemin={firstFrame}
        aria-valuemax={lastFrame}
        aria-disabled={recording}
        onPointerDown={(event) => {
          event.currentTarget.setPointerCapture(event.pointerId);
          scrub(event);
        }}
        onPointerMove={scrub}
      >
        {ticks(firstFrame, lastFrame, width).map((frame) => (
          <span key={frame} className="tick number" style={{ left: `${along(frame) * 100}%` }}>
            <span>{frame}</span>
          </span>
        ))}
        {take && (
          <>
            <div
              ref={takeBar}
              className="take-bar clip"
              data-testid="take-bar"
              data-open={take.open || undefined}
              data-mixed={take.mixed || undefined}
            >
              {take.text}
            </div>
            <div className="take-spans">
              <SpanMarks gaps={take.gaps} filled={take.filled} along={(time) => along(time * fps)} />
            </div>
          </>
        )}
        <StripBars width={width} />
        <KeyMarks width={width} />
        <div ref={playhead} className="playhead" />
      </div>
    </div>
  );
}
