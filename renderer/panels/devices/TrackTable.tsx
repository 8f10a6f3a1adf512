import { ChevronDown, ChevronRight, SlidersHorizontal } from 'lucide-react';
import { memo, useRef, useState, type ReactNode } from 'react';
import { plainResponse, type TrackResponse } from '../../../core/devices/response.ts';
import { trackLayout, trackWidth, type TrackSpec } from '../../../core/devices/tracks.ts';
import { useLive } from '../../engine/live.ts';
import { useWatchDevices } from '../../engine/watch.ts';
import { formatFixed, formatNumber } from '../../ui/fields.tsx';
import { TrackEditor } from './TrackEditor.tsx';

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
  const range = min === -max ? `±${formatNumber(max)}` : `${formatNumber(min)} to ${formatNumber(max)}`;
  return type === 'button' ? 'button' : `${type}, ${range}${!unit || unit === '°' ? '' : ' '}${unit ?? ''}`;
}

interface TracksProps {
  device: string;
  tracks: readonly TrackSpec[];
  responses: readonly TrackResponse[];
}

function Tracks({ device, tracks, responses }: TracksProps): ReactNode {
  useWatchDevices([device]);
  const [opened, setOpened] = useState<string>();
  const { offsets } = trackLayout(tracks);
  return (
    <ul className="tracks" aria-label={`Tracks of ${device}`}>
      {tracks.map((track, index) => {
        const response = responses.find((entry) => entry.track === track.name);
        const open = opened === track.name;
        return (
          <li key={track.name} data-selected={open || undefined}>
            <button
              className="track-row"
              aria-label={track.name}
              aria-expanded={open}
              title={`${track.name}: ${describe(track)}. Click to plot and shape it.`}
              onClick={() => setOpened(open ? undefined : track.name)}
            >
              {open ? <ChevronDown /> : <ChevronRight />}
              <span className="track-name">
                <span className="row">
                  <span className="clip">{track.name}</span>
                  {response && <SlidersHorizontal data-tone="warning" aria-label="shaped" />}
                </span>
                <span className="clip hint track-range">{describe(track)}</span>
              </span>
              <span className="meters" data-testid={`track-${track.name}`}>
                {Array.from({ length: trackWidth(track.type) }, (_, part) => (
                  <Meter key={part} device={device} track={track} at={offsets[index] + part} />
                ))}
              </span>
            </button>
            {open && (
              <TrackEditor
                device={device}
                track={track}
                at={offsets[index]}
                response={response ?? plainResponse(track.name)}
              />
            )}
          </li>
        );
      })}
    </ul>
  );
}

/** The list of devices is sent afresh as its counters run, but the tracks seldom change. */
export const TrackTable = memo(Tracks, (a, b) => JSON.stringify(a) === JSON.stringify(b));
