import type { Health } from '../../../core/devices/info.ts';
import { WINDOW_KIND } from '../../../core/devices/windowInput.ts';
import { UserError } from '../../../core/errors.ts';
import type { ManagerKind } from '../driver.ts';
import { NO_WINDOW } from './feed.ts';
import { Gamepads } from './gamepads.ts';
import { Keyboard } from './keyboard.ts';
import type { Windows } from './windows.ts';

const READY: Health = { level: 'ok', status: 'ready', advice: 'A gamepad appears when one of its buttons is pressed.' };

export function windowKind(windows: Windows): ManagerKind {
  return {
    kind: WINDOW_KIND,
    label: 'Keyboard, mouse and gamepads',
    normaliseAddress(typed) {
      if (typed.trim()) throw new UserError(`The ${WINDOW_KIND} manager takes no address.`);
      return '';
    },
    start(host) {
      const gamepads = new Gamepads(host, windows);
      let keyboard: Keyboard | undefined;
      const update = (arrival: number, moved: readonly number[]): void => {
        const { input } = windows;
        host.setHealth(input ? READY : NO_WINDOW);
        if (input) keyboard ??= new Keyboard(host);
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
    },
  };
}
