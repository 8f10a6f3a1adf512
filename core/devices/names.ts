import { sameName } from '../base/names.ts';
import type { DeviceInfo } from './info.ts';

/** The device that has a name, or that the name still leads to. */
export function deviceNamed(devices: readonly DeviceInfo[], name: string): DeviceInfo | undefined {
  return devices.find((device) => [device.name, ...device.formerNames].some((other) => sameName(other, name)));
}

/** Every name that leads where this one does. */
export function namesOf(devices: readonly DeviceInfo[], name: string): string[] {
  const device = deviceNamed(devices, name);
  return device ? [device.name, ...device.formerNames] : [name];
}

/** A setting that names a device. */
export interface DeviceReference {
  device: string | null;
  /** The names that it has followed its device through, ending with the present one. */
  deviceNames?: string[];
}

const MOST_NAMES_FOLLOWED = 16;

/** Moves a setting to its device's new name, or back to an earlier one that other hardware is now given. */
export function followRename(reference: DeviceReference, from: string, to: string): void {
  const { device, deviceNames = [] } = reference;
  if (!device) return;
  // The user may have chosen another device since.
  const names = deviceNames.at(-1) === device ? deviceNames : [device];
  const earlier = names.findIndex((name) => sameName(name, to));
  if (earlier < 0 && !sameName(device, from)) return;
  reference.device = to;
  reference.deviceNames = [...(earlier < 0 ? names : names.slice(0, earlier)), to].slice(-MOST_NAMES_FOLLOWED);
}
