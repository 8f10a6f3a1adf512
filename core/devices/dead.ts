/** Devices that a graph reads and that give nothing. */
import { listed } from '../base/words.ts';
import type { Project } from '../project/project.ts';
import { traitName } from '../project/traits.ts';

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

/** A sentence for each dead device that a recording would need. `recorded` picks among the armed traits. */
export function recordingWarnings(
  project: Project,
  dead: readonly DeadDevice[],
  recorded: (trait: string) => boolean = () => true,
): string[] {
  return dead.flatMap((device) => {
    const names = device.armed
      .filter((id) => project.traits[id] && recorded(id))
      .map((id) => traitName(project, project.traits[id]));
    return names.length > 0
      ? `The device ${describeFault(device)}, so ${listed(names)} will be recorded without it.`
      : [];
  });
}

export function deadFor(dead: readonly DeadDevice[], trait: string): DeadDevice[] {
  return dead.filter(({ traits }) => traits.includes(trait));
}
