/** Which of the system's interfaces stand for a device that the studio can use. */
import type { HidInterface } from '../../../native/hid/port.ts';
import { hexId } from '../../../native/hid/udev.ts';

/** Multi-axis controller, gamepad and joystick, the most wanted first. */
const CONTROLLERS = [0x1_0008, 0x1_0005, 0x1_0004];
/** Pointer, mouse, keyboard, keypad and security key. */
const PRIVATE = [0x1_0001, 0x1_0002, 0x1_0006, 0x1_0007, 0xf1d0_0001];
const PS_MOVES = ['054c:03d5', '054c:0c5e'];
/** 3Dconnexion's macOS driver adds it. It is not the cap. */
const VIRTUAL_3D_MOUSE = '256f:c671';

export const modelOf = ({ vendorId, productId }: HidInterface): string => `${hexId(vendorId)}:${hexId(productId)}`;

/** What tells a device from others, as far as the system knows. Two of a model may share it. */
export const labelOf = (entry: HidInterface): string => [modelOf(entry), entry.serial].filter(Boolean).join(':');

export const isController = (entry: HidInterface): boolean => rank(entry) < CONTROLLERS.length;

const isPrivate = ({ usages }: HidInterface): boolean => usages.some((usage) => PRIVATE.includes(usage));

/** Windows gives each top-level collection a path of its own. */
const collectionOf = ({ path }: HidInterface): number => parseInt(/&col([0-9a-f]+)#/i.exec(path)?.[1] ?? '1', 16);

function rank(entry: HidInterface): number {
  if (PS_MOVES.includes(modelOf(entry))) return collectionOf(entry) === 1 ? 0 : CONTROLLERS.length;
  const index = CONTROLLERS.findIndex((usage) => entry.usages.includes(usage));
  return index < 0 ? CONTROLLERS.length : index;
}

function byPreference(a: HidInterface, b: HidInterface): number {
  return rank(a) - rank(b) || a.number - b.number || collectionOf(a) - collectionOf(b) || a.usages[0] - b.usages[0];
}

/**
 * One interface for each physical device, in a steady order. A device has its best interface once, so those that tie
 * are separate devices. Keyboards and mice are left out with their extra keys, as is whatever does not say what it is.
 */
export function chooseInterfaces(all: readonly HidInterface[]): HidInterface[] {
  return [...Map.groupBy(all, labelOf).values()]
    .flatMap((group) => {
      const usable = group
        .filter((entry) => entry.usages.length > 0 && !isPrivate(entry) && modelOf(entry) !== VIRTUAL_3D_MOUSE)
        .filter((entry) => isController(entry) || !group.some(isPrivate))
        .sort(byPreference);
      return usable.filter((entry) => byPreference(entry, usable[0]) === 0);
    })
    .sort((a, b) => a.path.localeCompare(b.path, 'en', { numeric: true }));
}
