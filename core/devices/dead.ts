/** Devices that a graph reads and that give nothing. */

const FAULTS = {
  missing: 'is not in the Device Manager',
  disabled: 'is switched off',
  off: 'is not running',
  unheard: 'has sent nothing',
  gone: 'is disconnected',
  silent: 'has stopped sending',
};

export type DeviceFault = keyof typeof FAULTS;

export interface DeadDevice {
  name: string;
  fault: DeviceFault;
  /** The ids of the traits that it feeds, and of those among them that are armed. */
  traits: string[];
  armed: string[];
}

export function describeFault({ name, fault }: Pick<DeadDevice, 'name' | 'fault'>): string {
  return `"${name}" ${FAULTS[fault]}`;
}

export function deadFor(dead: readonly DeadDevice[], trait: string): DeadDevice[] {
  return dead.filter(({ traits }) => traits.includes(trait));
}
