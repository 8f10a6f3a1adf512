import { useRef, useState, type KeyboardEvent, type MouseEvent, type ReactNode } from 'react';
import { curveAt, formatCurve, parseCurve, type CurvePoint } from '../../../core/graph/curve.ts';
import { gesture, run, type Run } from '../../engine/commands.ts';
import { CommitField } from '../../ui/fields.tsx';

const [WIDTH, HEIGHT, MARGIN, SAMPLES] = [240, 100, 8, 60];
const NUDGES: Record<string, [number, number] | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

interface Point {
  x: number;
  y: number;
}

interface CurveProps {
  label: string;
  value: string;
  disabled: boolean;
  set(value: string, edit?: Run): unknown;
}

function boundsOf(points: Point[]): Point & { width: number; height: number } {
  const [xs, ys] = [points.map(({ x }) => x), points.map(({ y }) => y)];
  const [x, y] = [Math.min(...xs), Math.min(...ys)];
  return { x, y, width: Math.max(...xs) - x, height: Math.max(...ys) - y || 1 };
}

/** Rounds to about a thousandth of the span, which keeps the text short. */
function tidy(value: number, span: number): number {
  return Number(value.toFixed(Math.max(0, Math.min(20, 3 - Math.floor(Math.log10(span))))));
}

function Plot({ label, points, disabled, set }: CurveProps & { points: CurvePoint[] }): ReactNode {
  const svg = useRef<SVGSVGElement>(null);
  // The scale holds during a drag, or an outer point would run from the pointer.
  const [drag, setDrag] = useState<{ box: ReturnType<typeof boundsOf>; edit: Run } | null>(null);
  const box = drag?.box ?? boundsOf(points);
  const across = (x: number): number => MARGIN + ((x - box.x) / box.width) * (WIDTH - 2 * MARGIN);
  const down = (y: number): number => HEIGHT - MARGIN - ((y - box.y) / box.height) * (HEIGHT - 2 * MARGIN);
  const rounded = ({ x, y }: Point): Point => ({ x: tidy(x, box.width), y: tidy(y, box.height) });

  function under({ clientX, clientY }: MouseEvent): Point {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(svg.current?.getScreenCTM()?.inverse());
    return {
      x: box.x + ((x - MARGIN) / (WIDTH - 2 * MARGIN)) * box.width,
      y: box.y + ((HEIGHT - MARGIN - y) / (HEIGHT - 2 * MARGIN)) * box.height,
    };
  }

  /** A point stays between its neighbours. */
  function move(index: number, to: Point, edit: Run): void {
    const { x, y } = rounded(to);
    const between = x > (points[index - 1]?.x ?? -Infinity) && x < (points[index + 1]?.x ?? Infinity);
    set(formatCurve(points.with(index, { x: between ? x : points[index].x, y, slope: 0 })), edit);
  }

  const remove = (index: number): unknown => set(formatCurve(points.toSpliced(index, 1)));

  function onKeyDown(event: KeyboardEvent, index: number): void {
    const nudge = NUDGES[event.key]?.map((sign) => sign * (event.shiftKey ? 0.1 : 0.01));
    const { x, y } = points[index];
    if (nudge) move(index, { x: x + nudge[0] * box.width, y: y + nudge[1] * box.height }, run);
    else if (event.key === 'Delete' || event.key === 'Backspace') remove(index);
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  const line = Array.from({ length: SAMPLES + 1 }, (_, step) => box.x + (box.width * step) / SAMPLES);
  return (
    <svg
      ref={svg}
      className="curve-plot nodrag nopan"
      viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
      aria-disabled={disabled}
      onDoubleClick={(event) => event.target === svg.current && set(formatCurve([...points, rounded(under(event))]))}
    >
      <title>Drag a point. Double-click to add or remove one.</title>
      <polyline points={line.map((x) => `${across(x)},${down(curveAt(points, x))}`).join(' ')} />
      {points.map(({ x, y }, index) => (
        <circle
          key={index}
          cx={across(x)}
          cy={down(y)}
          r={5}
          role="button"
          tabIndex={disabled ? undefined : 0}
          aria-label={`Point ${index + 1} in ${label}: ${x} ${y}`}
          onKeyDown={(event) => onKeyDown(event, index)}
          onDoubleClick={() => remove(index)}
          onPointerDown={(event) => {
            event.currentTarget.setPointerCapture(event.pointerId);
            setDrag({ box, edit: gesture() });
          }}
          onPointerMove={(event) => drag && move(index, under(event), drag.edit)}
          onLostPointerCapture={() => setDrag(null)}
        />
      ))}
    </svg>
  );
}

/** A damaged project can hold text that is no curve. The field still lets the user mend it. */
function pointsOf(text: string): CurvePoint[] | undefined {
  try {
    return parseCurve(text);
  } catch {
    return undefined;
  }
}

export function CurveEditor(props: CurveProps): ReactNode {
  const { set, ...field } = props;
  const points = pointsOf(props.value);
  return (
    <>
      {points && <Plot {...props} points={points} />}
      <div className="node-row nodrag">
        <CommitField {...field} className="grow" onCommit={(text) => set(text)} />
      </div>
    </>
  );
}
