import { addVersion, passShowing } from '../../core/project/passEdits.ts';
import { ownTakes } from '../../core/project/passes.ts';
import type { Pass, Project, Take } from '../../core/project/project.ts';
import type { CommandContext } from './context.ts';

/** Adds and chooses a take that is made from another, in a new version of that one's pass. */
export function addVersionTake(context: CommandContext, source: Take, made: Pass['made'], fields: Partial<Take>): Take {
  const { project, studio } = context;
  const base = passShowing(project, project.takes[source.id] ?? source);
  const id = context.edit((draft) => {
    const pass = base ? addVersion(draft, project, base, { made }).id : null;
    return studio.recording.numbers.add(draft, source.trait, source.date, { ...source, ...fields, pass }).id;
  });
  return context.project.takes[id];
}

/** Whether a take is locked, or is played by a pass that is. */
export function isKept(project: Project, take: Take): boolean {
  const sharing = Object.values(project.passes).filter(({ beside }) => beside.includes(take.id));
  return [take, ...sharing.flatMap((pass) => ownTakes(project, pass))].some(({ locked }) => locked);
}
