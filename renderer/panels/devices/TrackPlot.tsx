import { useEffect, useRef, type ReactNode } from 'react';
import { trackWidth, type TrackSpec } from '../../../core/devices/tracks.ts';
import { latestFrame } from '../../engine/live.ts';

const POINTS = 150;
const POINTS_PER_SECOND = 30;
const HEIGHT = 60;
const COLOURS = ['var(--axis-x)', 'var(--axis-y)', 'var(--axis-z)'];

/** The last five seconds of a track, scaled to its range or to the values if they exceed it. */
export function TrackPlot({ device, track, at }: { device: string; track: TrackSpec; at: number }): ReactNode {
  const plot = useRef<SVGSVGElement>(null);
  const { min, max } = track;
  const width = trackWidth(track.type);

  useEffect(() => {
    const history: number[][] = [];
    const timer = setInterval(() => {
      const values = latestFrame().tracks[device]?.slice(at, at + width);
      if (!values) return;
      if (history.push(values) > POINTS) history.shift();
      const low = Math.min(min, ...history.flat());
      const span = Math.max(max, ...history.flat()) - low || 1;
      plot.current?.querySelectorAll('polyline').forEach((line, part) => {
        const points = history.map((point, index) => {
          return `${POINTS - history.length + index},${(HEIGHT - 2 - ((point[part] - low) / span) * (HEIGHT - 4)).toFixed(1)}`;
        });
        if (line.getAttribute('points') !== points.join(' ')) line.setAttribute('points', points.join(' '));
      });
    }, 1000 / POINTS_PER_SECOND);
    return () => clearInterval(timer);
  }, [device, at, width, min, max]);

  return (
    <svg
      ref={plot}
      className="track-plot"
      role="img"
      aria-label={`The last five seconds of ${track.name}`}
      viewBox={`0 0 ${POINTS - 1} ${HEIGHT}`}
      preserveAspectRatio="none"
    >
      {COLOURS.slice(-width).map((colour) => (
        <polyline key={colour} stroke={colour} />
      ))}
    </svg>
  );
}
