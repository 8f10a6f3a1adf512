import { passChoice, passesInOrder, passSlate } from '../../core/project/passes.ts';
import type { Project } from '../../core/project/project.ts';
import { passSummary } from '../../core/take/passSummary.ts';

/** What a list of takes calls the present choice. */
export function chosenLabel(project: Project): string {
  const { pass, mixed } = passChoice(project);
  if (pass) return `The chosen take, ${passSlate(pass)}`;
  return mixed ? 'The chosen takes, mixed' : 'The chosen takes';
}

/** The finished passes, by id. */
export function passChoices(project: Project): { value: string; label: string }[] {
  return passesInOrder(project).flatMap((pass) => {
    const { start, end, open } = passSummary(project, pass);
    return open ? [] : { value: pass.id, label: `Take ${passSlate(pass)} · ${(end - start).toFixed(1)} s` };
  });
}
