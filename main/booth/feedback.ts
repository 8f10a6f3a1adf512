import type { Cue } from '../../core/booth/board.ts';
import type { Device } from '../devices/hub/device.ts';

const RUMBLE_STRENGTH = 160;

/** Does each part that the device can. One that refuses, as an absent device does, goes to `refused`. */
export function giveCue(device: Device, { rumble, color, led }: Cue, refused: (error: unknown) => void): void {
  const { controls = {} } = device.declaration;
  const parts = [
    () => rumble > 0 && controls.rumble && device.rumble(RUMBLE_STRENGTH, rumble),
    () => color && controls.setColor?.(...color),
    () => led !== null && controls.setLed?.(led),
  ];
  for (const part of parts) {
    try {
      part();
    } catch (error) {
      refused(error);
    }
  }
}
