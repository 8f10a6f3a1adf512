import type { ReactNode } from 'react';
import { isPlain, type TrackResponse } from '../../../core/devices/response.ts';
import { trackWidth, type TrackSpec } from '../../../core/devices/tracks.ts';
import { run } from '../../engine/commands.ts';
import { Button, onOff, Toggle } from '../../ui/Button.tsx';
import { NumberField } from '../../ui/fields.tsx';
import { TrackPlot } from './TrackPlot.tsx';

const SETTINGS = [
  {
    name: 'deadZone',
    label: 'Dead zone',
    step: 0.01,
    help: 'The share of full deflection that reads as rest: 0 to 0.99',
  },
  { name: 'curve', label: 'Curve', step: 0.1, help: '1 is straight; more gives finer control near rest' },
  { name: 'gain', label: 'Gain', step: 0.1, help: 'Multiplies the value' },
] as const;

interface TrackEditorProps {
  device: string;
  track: TrackSpec;
  at: number;
  response: TrackResponse;
}

export function TrackEditor({ device, track, at, response }: TrackEditorProps): ReactNode {
  const analog = track.type !== 'button';
  const parts = trackWidth(track.type) === 1 ? [''] : [...(track.type === 'rotation' ? 'HPB' : 'XYZ')];
  return (
    <div className="stack track-editor" role="group" aria-label={`Response of ${track.name}`}>
      <TrackPlot device={device} track={track} at={at} />
      {analog && (
        <div className="row">
          {SETTINGS.map(({ name, label, step, help }) => (
            <label key={name} className="field grow" title={help}>
              <span className="hint">{label}</span>
              <NumberField
                value={response[name]}
                step={step}
                onCommit={(value) => run('SetTrackResponse', device, track.name, name, value)}
              />
            </label>
          ))}
        </div>
      )}
      <div className="row">
        {parts.map((part, index) => (
          <span key={part} className="grow">
            <Toggle
              label={`Invert ${part}`.trim()}
              on={response.invert[index]}
              onChange={(on) => run('InvertTrack', device, track.name, onOff(on), index + 1)}
            />
          </span>
        ))}
      </div>
      <div className="row">
        {analog && (
          <Button
            className="grow"
            hint="Makes the present value read as zero"
            onPress={() => run('ZeroTrack', device, track.name)}
          >
            {response.zero ? 'Zero again' : 'Zero here'}
          </Button>
        )}
        <Button className="grow" isDisabled={isPlain(response)} onPress={() => run('ResetTrack', device, track.name)}>
          Reset
        </Button>
      </div>
    </div>
  );
}
