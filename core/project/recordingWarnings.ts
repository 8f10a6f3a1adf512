import { listed } from '../base/words.ts';
import { describeFault, type DeadDevice } from '../devices/dead.ts';
import type { Project } from './project.ts';
import { traitName } from './traits.ts';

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
