import type { Dispose } from '../../../../core/base/signal.ts';
import type { DeviceAction } from '../../../../core/devices/info.ts';
import { clamp } from '../../../../core/math/scalar.ts';
import type { Clock } from '../../../../core/time/clock.ts';
import type { DeviceControls } from '../../kit/driver.ts';

export const ACTIONS: readonly DeviceAction[] = [
  { label: 'Recentre', command: 'RecentreDevice' },
  { label: 'Calibrate', command: 'CalibrateDevice' },
  { label: 'Rumble', command: 'Rumble', args: [255] },
  { label: 'Colour', command: 'SetDeviceColor', input: 'color' },
];

/** All 0 to 255. There is no colour until the user chooses one. */
export interface Effects {
  rumble: number;
  color?: readonly number[];
}

/** A PS Move takes one change in this many seconds, and goes dark unless it is reminded. */
const MIN_INTERVAL = 0.12;
const REFRESH = 4;

const toByte = (value: number): number => Math.round(clamp(value, 0, 255));

/** Rumble and colour, paced. Of changes that come too fast, the last is sent. Closing stops the motors. */
export function effectControls(clock: Clock, send: (effects: Effects) => void): DeviceControls & { close(): void } {
  const effects: Effects = { rumble: 0 };
  let sentAt = -Infinity;
  let rumbling = false;
  let closed = false;
  let cancel: Dispose | undefined;

  function flush(): void {
    sentAt = clock.now();
    rumbling = effects.rumble > 0;
    send(effects);
    if (rumbling || effects.color?.some(Boolean)) cancel = clock.after(REFRESH, flush);
  }

  function change(to: Partial<Effects>): void {
    if (closed) return;
    Object.assign(effects, to);
    cancel?.();
    const wait = sentAt + MIN_INTERVAL - clock.now();
    if (wait > 0) cancel = clock.after(wait, flush);
    else flush();
  }

  return {
    rumble: (strength) => change({ rumble: toByte(strength) }),
    setColor: (...color) => change({ color: color.map((part) => toByte(part * 255)) }),
    close() {
      cancel?.();
      if (rumbling && !closed) send({ ...effects, rumble: 0 });
      closed = true;
    },
  };
}
