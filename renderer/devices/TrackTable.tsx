import { memo, useRef, type ReactNode } from 'react';
import { trackLayout, trackWidth, type TrackSpec } from '../../core/devices/tracks.ts';
import { useLive } from '../engine/live.ts';
import { useWatchDevices } from '../engine/watch.ts';
import { formatFixed } from '../ui/fields.tsx';

function digitsFor({ type, min, max }: TrackSpec): number {
  return type === 'button' || max - min > 1000 ? 0 : max - min > 20 ? 1 : 3;
}

/** One number over a bar that grows from zero, or from the low end of a range that has no zero. */
function Meter({ device, track, at }: { device: string; track: TrackSpec; at: number }): ReactNode {
  const bar = useRef<HTMLSpanElement>(null);
  const text = useRef<HTMLSpanElement>(null);
  useLive((frame) => {
    const value = frame.tracks[device]?.[at];
    const shown = value === undefined ? '–' : formatFixed(value, digitsFor(track));
    if (!bar.current || !text.current || text.current.textContent === shown) return;
    const along = (of: number): number => Math.min(1, Math.max(0, (of - track.min) / (track.max - track.min || 1)));
    const zero = along(0);
    text.current.textContent = shown;
    bar.current.style.transform = `translateX(${zero * 100}%) scaleX(${along(value ?? 0) - zero})`;
  });
  return (
    <span className="meter">
      <span ref={bar} className="meter-bar" />
      <span ref={text} className="number" />
    </span>
  );
}

function describe({ type, min, max, unit }: TrackSpec): string {
  return type === 'button' ? 'button' : `${type}, ${min} to ${max}${unit ? ` ${unit}` : ''}`;
}

function Tracks({ device, tracks }: { device: string; tracks: readonly TrackSpec[] }): ReactNode {
  useWatchDevices([device]);
  const { offsets } = trackLayout(tracks);
  return (
    <table className="table tracks" aria-label={`Tracks of ${device}`}>
      <thead>
        <tr>
          <th>Track</th>
          <th className="end">Value</th>
        </tr>
      </thead>
      <tbody>
        {tracks.map((track, index) => (
          <tr key={track.name}>
            <th scope="row" aria-label={track.name} title={`${track.name}: ${describe(track)}`}>
              <div className="clip">{track.name}</div>
              <div className="clip hint track-range">{describe(track)}</div>
            </th>
            <td>
              <div className="meters" data-testid={`track-${track.name}`}>
                {Array.from({ length: trackWidth(track.type) }, (_, part) => (
                  <Meter key={part} device={device} track={track} at={offsets[index] + part} />
                ))}
              </div>
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** The list of devices is sent afresh as its counters run, but the tracks seldom change. */
export const TrackTable = memo(Tracks, (a, b) => JSON.stringify(a) === JSON.stringify(b));
