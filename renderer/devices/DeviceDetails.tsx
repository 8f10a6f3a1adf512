import type { ReactNode } from 'react';
import type { DeviceAction, DeviceInfo } from '../../core/devices/info.ts';
import { reported } from '../engine/commands.ts';
import { request } from '../engine/connection.ts';
import { Button } from '../ui/Button.tsx';
import { MenuButton } from '../ui/Menu.tsx';
import { Badge } from '../ui/Panel.tsx';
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

export function DeviceDetails({ device }: { device: DeviceInfo }): ReactNode {
  const { name, enabled, simulated, rate, advice, level, details, actions, tracks } = device;
  return (
    <div className="scroll device-details">
      <div className="stack padded">
        <div className="row">
          <strong className="clip">{name}</strong>
          {simulated && <Badge tone="warning">Simulated</Badge>}
          <span className="grow" />
          <span className="hint number">{rate} Hz</span>
        </div>
        {advice && <p data-tone={level}>{advice}</p>}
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
        {actions.length > 0 && (
          <div className="row wrap">
            {actions.map((action) => (
              <ActionButton key={action.label} device={name} action={action} />
            ))}
          </div>
        )}
      </div>
      <TrackTable device={name} tracks={tracks} />
    </div>
  );
}
