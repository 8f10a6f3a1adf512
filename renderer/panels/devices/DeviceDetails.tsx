import type { ReactNode } from 'react';
import { listed } from '../../../core/base/words.ts';
import type { DeviceAction, DeviceInfo } from '../../../core/devices/info.ts';
import { reported, run } from '../../engine/commands.ts';
import { request } from '../../engine/connection.ts';
import { chooseFile } from '../../services/files.ts';
import { notify } from '../../services/notices.ts';
import { Button, onOff, Toggle } from '../../ui/Button.tsx';
import { NumberField, Switch } from '../../ui/fields.tsx';
import { MenuButton } from '../../ui/Menu.tsx';
import { Badge } from '../../ui/Panel.tsx';
import { TrackTable } from './TrackTable.tsx';

/** Full hues, because a tracking camera cannot follow a pale sphere. */
const COLOURS = {
  Red: [1, 0, 0],
  Yellow: [1, 1, 0],
  Green: [0, 1, 0],
  Cyan: [0, 1, 1],
  Blue: [0, 0, 1],
  Magenta: [1, 0, 1],
};

function ActionButton({ device, action }: { device: string; action: DeviceAction }): ReactNode {
  const perform = (...more: number[]): unknown =>
    reported(request(action.command, [device, ...(action.args ?? []), ...more]));
  if (action.input !== 'color') return <Button onPress={() => perform()}>{action.label}</Button>;
  const colours = Object.entries(COLOURS).map(([label, rgb]) => ({ label, perform: () => perform(...rgb) }));
  return <MenuButton label={action.label} groups={[colours]} />;
}

function CaptureButton({ device: { name, captureExtension, capturing } }: { device: DeviceInfo }): ReactNode {
  if (!captureExtension) return null;
  async function start(extension: string): Promise<void> {
    const path = await chooseFile({
      mode: 'save',
      title: `Capture the traffic of ${name}`,
      action: 'Start',
      filters: [{ name: 'Capture', extensions: [extension] }],
      suggestedName: `${name.replace(/[^\p{L}\d]+/gu, '-')}.${extension}`,
    });
    if (path) await run('StartCapture', name, path);
  }
  async function stop(): Promise<void> {
    if ((await run('StopCapture', name)) !== undefined) notify('info', `The capture is in ${capturing}.`);
  }
  return (
    <Toggle
      label={capturing ? 'Stop capture' : 'Capture…'}
      tone="record"
      hint="Writes its raw traffic to a file that can be replayed without the hardware"
      on={capturing !== null}
      onChange={(on) => (on ? start(captureExtension) : stop())}
    />
  );
}

function Timing({ device: { name, delay, stamps } }: { device: DeviceInfo }): ReactNode {
  return (
    <div className="row">
      <label className="row hint grow" title="Holds its samples back, to line it up with a slower device">
        Delay
        <NumberField value={delay * 1000} digits={1} onCommit={(ms) => run('SetDeviceDelay', name, ms / 1000)} />
        ms
      </label>
      {stamps !== 'none' && (
        <Switch
          labelled
          label={stamps === 'unsteady' ? 'Own time stamps (unsteady)' : 'Own time stamps'}
          on={stamps !== 'off'}
          onChange={(on) => run('UseDeviceTime', name, onOff(on))}
        />
      )}
    </div>
  );
}

function ago(seconds: number | null): string {
  if (seconds === null) return 'never';
  if (seconds < 2) return 'now';
  return seconds < 120 ? `${seconds} s ago` : `${Math.floor(seconds / 60)} min ago`;
}

export function DeviceDetails({ device }: { device: DeviceInfo }): ReactNode {
  const { name, enabled, simulated, rate, lost, lastSeen, advice, level, details, actions, tracks, responses } = device;
  return (
    <div className="scroll device-details">
      <div className="stack padded">
        <div className="row">
          <strong className="clip">{name}</strong>
          {simulated && <Badge tone="warning">Simulated</Badge>}
        </div>
        <dl className="vitals">
          {Object.entries({
            Rate: `${rate} Hz`,
            'Lost packets': lost.toLocaleString('en'),
            'Last seen': ago(lastSeen),
          }).map(([label, value]) => (
            <div key={label}>
              <dt className="hint">{label}</dt>
              <dd className="number">{value}</dd>
            </div>
          ))}
        </dl>
        <Timing device={device} />
        {advice && <p data-tone={level}>{advice}</p>}
        {device.formerNames.length > 0 && (
          <p className="hint">
            It also answers to its earlier {device.formerNames.length > 1 ? 'names' : 'name'},{' '}
            {listed(device.formerNames)}.
          </p>
        )}
        {!enabled && <p className="hint">Turn its switch on to receive its tracks.</p>}
        {Object.keys(details).length > 0 && (
          <dl className="facts">
            {Object.entries(details).map(([label, value]) => (
              <div key={label}>
                <dt className="hint">{label}</dt>
                <dd>{value}</dd>
              </div>
            ))}
          </dl>
        )}
        {(actions.length > 0 || device.captureExtension) && (
          <div className="row wrap">
            {actions.map((action) => (
              <ActionButton key={action.label} device={name} action={action} />
            ))}
            <CaptureButton device={device} />
          </div>
        )}
      </div>
      <TrackTable device={name} tracks={tracks} responses={responses} />
    </div>
  );
}
