import { nextPassNumber, openPass, passChoice, passLabel } from '../project/passes.ts';
import { mixName, sceneAndShot, shortSlate } from '../project/passNames.ts';
import type { Project } from '../project/project.ts';
import { passSummary } from '../take/passSummary.ts';
import type { PhoneSlate } from './messages.ts';

/** A phone is told several times a second, and a project changes seldom. */
const known = new WeakMap<Project, PhoneSlate>();

function read(project: Project): PhoneSlate {
  const recorded = openPass(project);
  const take = recorded ? `Take ${passLabel(recorded)}` : `Next take ${nextPassNumber(project)}`;
  const slate = [sceneAndShot(recorded ?? project.scene.slate), take].filter(Boolean).join(' · ');
  const { pass, mixed, from } = passChoice(project);
  if (pass) return { slate, chosen: `Take ${shortSlate(project, pass)}`, stars: passSummary(project, pass).rating };
  return { slate, chosen: mixed ? mixName(project, from) : null, stars: null };
}

export function phoneSlate(project: Project): PhoneSlate {
  const slate = known.get(project) ?? read(project);
  known.set(project, slate);
  return slate;
}
