import type { Project, Trait } from '../../core/project/project.ts';
import { chosenTake, hasData } from '../../core/project/traits.ts';
import type { TraitSource } from '../../core/protocol/messages.ts';

export function isArmed(project: Project, trait: Trait): boolean {
  return project.switches.active && trait.active && !trait.frozen && trait.record && !trait.locked;
}

/** The first rule that applies gives a trait its value. `rolling` means that Record is on and the timeline plays. */
export function sourceOf(project: Project, trait: Trait, rolling: boolean): TraitSource {
  const { active, playTakes, live } = project.switches;
  if (!active || !trait.active) return 'keys';
  if (trait.frozen) return 'frozen';
  if (rolling && isArmed(project, trait)) return 'recording';
  if (playTakes && trait.play && hasData(chosenTake(project, trait))) return 'take';
  return live ? 'live' : 'keys';
}
