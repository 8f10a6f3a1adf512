import { messageOf } from '../../../core/base/errors.ts';
import type { Health } from '../../../core/devices/info.ts';
import type { HidInterface } from '../../../native/hid/port.ts';

const reasonOf = (error: unknown): string => messageOf(error).split('\n')[0].replace(/\.$/, '');

/** For an addon that does not load, or a listing that fails. */
export function unavailable(error: unknown): Health {
  const reason = reasonOf(error);
  if (!/libudev|libusb/.test(reason)) {
    return { level: 'error', status: 'unavailable', advice: `HID devices cannot be listed: ${reason}.` };
  }
  const advice =
    'HID devices need libudev and libusb. On Debian or Ubuntu, run "sudo apt install libudev1 libusb-1.0-0"; ' +
    `elsewhere, install the packages that provide them (${reason}).`;
  return { level: 'error', status: 'library missing', advice };
}

/** On macOS the vendor's driver may let a 3D mouse open and keep its reports. */
export function seizedAdvice({ usages }: HidInterface, platform: NodeJS.Platform): string | undefined {
  if (platform !== 'darwin' || !usages.includes(0x1_0008)) return undefined;
  return 'If the 3Dconnexion driver is installed, it holds the device: quit 3DconnexionHelper in Activity Monitor.';
}

export function refused(entry: HidInterface, error: unknown, platform: NodeJS.Platform): Health {
  const remedies: Partial<Record<NodeJS.Platform, string>> = {
    linux: 'Linux needs a udev rule for it, which "backlot doctor" prints.',
    darwin: 'Quit any program that holds it, and allow Backlot under Privacy & Security, Input Monitoring.',
  };
  const remedy = seizedAdvice(entry, platform) ?? remedies[platform] ?? 'Quit any program that holds it.';
  return { level: 'error', status: 'cannot be opened', advice: `${remedy} The system said: ${reasonOf(error)}.` };
}
