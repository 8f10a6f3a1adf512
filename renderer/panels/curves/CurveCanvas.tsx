import { useEffect, useMemo, useRef, useState, type KeyboardEvent, type PointerEvent, type ReactNode } from 'react';
import { MAX_CURVE_COLUMNS } from '../../../core/commands/curves.ts';
import { run } from '../../engine/commands.ts';
import { useLive } from '../../engine/live.ts';
import { pan, setCurveState, useCurveState, zoom, type Frames } from './curveState.ts';
import { draw } from './draw.ts';
import { Plot, RULER_HEIGHT, type Channel } from './plot.ts';
import { movePoint, nearestFrame, type Shown } from './shown.ts';
import { useCurves } from './useCurves.ts';

/** A press that moves less than this many pixels is a click. */
const DRAG_DISTANCE = 3;

interface Drag {
  kind: 'scrub' | 'pan' | 'range' | 'point';
  x: number;
  y: number;
  plot: Plot;
  moved: boolean;
}

export function CurveCanvas({ shown, pointValue }: { shown: Shown; pointValue: number | undefined }): ReactNode {
  const { name, take, fps, visible, view, previewVersion } = shown;
  const { range, point } = useCurveState();
  const canvas = useRef<HTMLCanvasElement>(null);
  const playhead = useRef<HTMLDivElement>(null);
  const drag = useRef<Drag>(null);
  const [size, setSize] = useState({ width: 1, height: 1 });
  const [pull, setPull] = useState<{ frame: number; rise: number }>();
  const columns = Math.max(1, Math.min(MAX_CURVE_COLUMNS, Math.round(size.width)));
  const wanted = `${take.recording} ${fps}`;
  const { curves, problem, version } = useCurves('GetCurves', wanted, name, view, columns);
  const preview = useCurves('GetResolvedCurves', previewVersion, name, view, columns);
  const plot = useMemo(
    () => new Plot(size, view, visible, [curves, preview.curves]),
    [size, view, visible, curves, preview.curves],
  );
  const channel: Channel | undefined = visible.find((each) => each.name === point?.channel);

  useEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) =>
      setSize({ width: Math.max(1, contentRect.width), height: contentRect.height }),
    );
    if (canvas.current) observer.observe(canvas.current);
    return () => observer.disconnect();
  }, []);

  useEffect(() => {
    const [gaps, filled] = [take.gaps, take.filled].map((spans) =>
      spans.map(([from, to]): Frames => [from * fps, to * fps]),
    );
    const marker =
      channel && point && pointValue !== undefined
        ? { channel, frame: pull?.frame ?? point.frame, value: pointValue + (pull?.rise ?? 0) }
        : undefined;
    if (canvas.current)
      draw(canvas.current, plot, { curves, preview: preview.curves, gaps, filled, range, point: marker });
  }, [plot, curves, preview.curves, take.gaps, take.filled, fps, range, channel, point, pointValue, pull]);

  useLive(({ time }) => {
    if (playhead.current) playhead.current.style.translate = `${plot.x(time * fps)}px`;
  });

  function press(event: PointerEvent<HTMLCanvasElement>): void {
    const { offsetX: x, offsetY: y } = event.nativeEvent;
    const grabbed = event.shiftKey ? undefined : curves && plot.channelAt(curves, x, y);
    const kind = event.button !== 0 || event.altKey ? 'pan' : y < RULER_HEIGHT ? 'scrub' : grabbed ? 'point' : 'range';
    drag.current = { kind, x, y, plot, moved: false };
    event.currentTarget.setPointerCapture(event.pointerId);
    if (kind === 'scrub') void run('GoToFrame', Math.round(plot.frameAt(x)));
    if (kind === 'range') setCurveState({ range: null });
    if (kind === 'point' && grabbed)
      setCurveState({ point: { channel: grabbed.name, frame: nearestFrame(shown, plot.frameAt(x)) } });
  }

  function move({ nativeEvent: { offsetX: x, offsetY: y }, currentTarget }: PointerEvent<HTMLCanvasElement>): void {
    const start = drag.current;
    if (!start) return void (currentTarget.style.cursor = curves && plot.channelAt(curves, x, y) ? 'move' : '');
    start.moved ||= Math.hypot(x - start.x, y - start.y) >= DRAG_DISTANCE;
    if (!start.moved) return;
    const [from, to] = [start.x, x].map((along) => start.plot.frameAt(along));
    if (start.kind === 'scrub') void run('GoToFrame', Math.round(to));
    if (start.kind === 'pan') pan(start.plot.view, from - to);
    if (start.kind === 'range')
      setCurveState({ range: [Math.floor(Math.min(from, to)), Math.ceil(Math.max(from, to))] });
    if (start.kind === 'point' && point && channel)
      setPull({
        frame: nearestFrame(shown, point.frame + to - from),
        rise: (start.y - y) * start.plot.valuePerPixel(channel),
      });
  }

  function endDrag(): void {
    drag.current = null;
    setPull(undefined);
  }

  function release(): void {
    if (pull && point && pointValue !== undefined) void movePoint(name, point, pointValue + pull.rise, pull.frame);
    endDrag();
  }

  function key(event: KeyboardEvent): void {
    const tenth = (view[1] - view[0]) / 10;
    if (event.key === 'ArrowLeft' && event.altKey) pan(view, -tenth);
    else if (event.key === 'ArrowRight' && event.altKey) pan(view, tenth);
    else if (event.key === 'Escape' && drag.current) endDrag();
    else if (event.key === 'Escape' && range) setCurveState({ range: null });
    else return;
    event.preventDefault();
  }

  return (
    <div className="take-curve-plot">
      <canvas
        ref={canvas}
        role="img"
        tabIndex={0}
        aria-label={`Curves of ${shown.title}`}
        aria-busy={version !== wanted}
        onPointerDown={press}
        onPointerMove={move}
        onPointerUp={release}
        onPointerCancel={endDrag}
        onKeyDown={key}
        onContextMenu={(event) => event.preventDefault()}
        onWheel={({ deltaX, deltaY, shiftKey, nativeEvent }) =>
          shiftKey || Math.abs(deltaX) > Math.abs(deltaY)
            ? pan(view, plot.frameAt(deltaX || deltaY) - view[0])
            : zoom(view, 1.002 ** deltaY, plot.frameAt(nativeEvent.offsetX))
        }
      />
      <div ref={playhead} className="take-curve-playhead" />
      {!curves && !problem && <p className="hint">Reading the take…</p>}
      {(problem ?? preview.problem) && (
        <p className="problem" role="alert">
          {problem ?? preview.problem}
        </p>
      )}
    </div>
  );
}
