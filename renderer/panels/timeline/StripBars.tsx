import { useRef, type PointerEvent, type ReactNode } from 'react';
import type { Item } from '../../../core/scene/item.ts';
import { framesPerSecond } from '../../../core/time/frameRate.ts';
import { gesture, type Run } from '../../engine/commands.ts';
import { useProject, useStatus } from '../../engine/state.ts';

/** The selected model's clips on a ruler `width` pixels wide. Dragging one moves it, as far as its neighbours. */
export function StripBars({ width }: { width: number }): ReactNode {
  const id = useStatus((status) => status.selection.at(-1));
  const item = useProject(({ items }) => items[id ?? ''] as Item | undefined);
  const { firstFrame, lastFrame, frameRate } = useProject(({ scene }) => scene);
  const drag = useRef<{ run: Run; x: number; frame: number; sent: number }>(undefined);
  if (!item?.strips) return null;
  const { strips, rig, name } = item;
  const fps = framesPerSecond(frameRate);
  const pixelsPerFrame = width / (lastFrame - firstFrame);
  const starts = strips.map(({ start }) => start * fps);

  function move({ clientX }: PointerEvent, index: number): void {
    const held = drag.current;
    if (!held) return;
    const wanted = Math.round(held.frame + (clientX - held.x) / pixelsPerFrame);
    const frame = Math.min(Math.max(wanted, (starts[index - 1] ?? -Infinity) + 1), (starts[index + 1] ?? Infinity) - 1);
    if (frame !== held.sent) void held.run('SetStrip', name, index + 1, 'frame', (held.sent = frame));
  }

  return strips.map(({ clip, mode, speed, offset, fade }, index) => {
    const seconds = (rig?.clips.find((own) => own.name === clip)?.seconds ?? 0) - offset;
    const ends = mode === 'once' && speed > 0 ? starts[index] + (seconds / speed) * fps : Infinity;
    const [from, to] = [Math.max(starts[index], firstFrame), Math.min(ends, starts[index + 1] ?? Infinity, lastFrame)];
    if (to < from) return null;
    const faded = index > 0 ? Math.max(0, starts[index] + fade * fps - from) * pixelsPerFrame : 0;
    return (
      <div
        key={index}
        className="strip-bar clip"
        data-testid="strip-bar"
        title={`${clip}. Drag to move it.`}
        style={{
          left: (from - firstFrame) * pixelsPerFrame,
          width: (to - from) * pixelsPerFrame,
          backgroundSize: `${faded}px 100%`,
        }}
        onPointerDown={(event) => {
          event.stopPropagation();
          event.currentTarget.setPointerCapture(event.pointerId);
          drag.current = { run: gesture(), x: event.clientX, frame: starts[index], sent: Math.round(starts[index]) };
        }}
        onPointerMove={(event) => move(event, index)}
        onLostPointerCapture={() => (drag.current = undefined)}
      >
        {mode === 'once' ? clip : `${clip} (${mode})`}
      </div>
    );
  });
}
