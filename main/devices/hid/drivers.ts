import type { HidCodec, HidDriver, HidIdentity } from '../kit/hidCodec.ts';
import { genericDriver } from './generic.ts';
import { playStationDriver } from './playstation/driver.ts';
import { spaceMouseDriver } from './spaceMouse/driver.ts';

/** Asked in order. */
export const hidDrivers: readonly HidDriver[] = [
  spaceMouseDriver,
  playStationDriver,
  // Takes any device, so it stays last.
  genericDriver,
];

export function createCodec(identity: HidIdentity): HidCodec {
  return (hidDrivers.find((driver) => driver.matches(identity)) ?? genericDriver).create(identity);
}
