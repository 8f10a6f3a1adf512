import { UserError } from '../../../core/base/errors.ts';
import type { Health } from '../../../core/devices/info.ts';
import { WINDOW_KIND, windowInputSchema, type WindowInput } from '../../../core/devices/windowInput.ts';
import { networkTraffic } from '../kit/captureFormat.ts';
import type { Driver, ManagerHost, ManagerKind, PacketSink } from '../kit/driver.ts';
import { NO_WINDOW } from './feed.ts';
import { Gamepads } from './gamepads.ts';
import { Keyboard } from './keyboard.ts';
import type { Windows } from './windows.ts';

const READY: Health = { level: 'ok', status: 'ready', advice: 'A gamepad appears when one of its buttons is pressed.' };

/** A captured packet is the leading window's message, whose `mouse` is the movement since the last. Null is no window. */
const packetSchema = windowInputSchema.nullable();

export function windowKind(windows: Windows): ManagerKind {
  return {
    kind: WINDOW_KIND,
    label: 'Keyboard, mouse and gamepads',
    normaliseAddress(typed) {
      if (typed.trim()) throw new UserError(`The ${WINDOW_KIND} manager takes no address.`);
      return '';
    },
    start: (host) => start(host, windows),
    replay,
  };
}

function start(host: ManagerHost, windows: Windows): Driver {
  const traffic = networkTraffic(WINDOW_KIND, {});
  const gamepads = new Gamepads(host, windows, traffic);
  let keyboard: Keyboard | undefined;
  const update = (arrival: number, moved: readonly number[]): void => {
    const { input } = windows;
    traffic.packets.emit({ bytes: Buffer.from(JSON.stringify(input ? { ...input, mouse: moved } : null)), arrival });
    host.setHealth(input ? READY : NO_WINDOW);
    if (input) keyboard ??= new Keyboard(host, traffic);
    keyboard?.update(input, moved, arrival);
    gamepads.update(input, arrival);
  };
  const stops = [
    windows.reported.on(({ arrival, moved }) => {
      host.count('received');
      update(arrival, moved);
    }),
    windows.dropped.on((reason) => host.count(reason)),
  ];
  update(host.clock.now(), [0, 0, 0]);
  return { close: async () => stops.forEach((stop) => stop()) };
}

function replay(host: ManagerHost): PacketSink {
  const keyboard = new Keyboard(host);
  const gamepads = new Gamepads(host, { rumble: () => undefined });
  return {
    receive(bytes, arrival) {
      let input: WindowInput | undefined;
      try {
        input = packetSchema.parse(JSON.parse(bytes.toString())) ?? undefined;
      } catch {
        return host.count('malformed');
      }
      host.count('received');
      keyboard.update(input, input?.mouse ?? [0, 0, 0], arrival);
      gamepads.update(input, arrival);
    },
    restart: () => keyboard.rewind(),
    close: () => undefined,
  };
}
