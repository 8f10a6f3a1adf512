/** What must hold for every project and every edit, checked in one place so that no command can miss it. */
import { UserError } from '../base/errors.ts';
import type { NodeTypes } from '../graph/nodeType.ts';
import type { Change } from './changes.ts';
import { orderTraits } from './dependencies.ts';
import type { Project } from './project.ts';
import { traitName } from './traits.ts';

export const MAX_NESTING = 256;

/** Describes the first broken reference or impossible setting, if there is one. */
export function findFlaw(project: Project): string | undefined {
  const { items, traits, takes, scene } = project;
  if (scene.lastFrame <= scene.firstFrame) return 'the last frame is not after the first';
  for (const item of Object.values(items)) {
    if (item.target !== null && !items[item.target]) return `the target of "${item.name}" is missing`;
    let depth = 0;
    for (let id = item.parent; id !== null; id = items[id].parent) {
      if (!items[id]) return `a parent of "${item.name}" is missing`;
      if (id === item.id) return `"${item.name}" would be its own parent`;
      if (++depth > MAX_NESTING) return `"${item.name}" is nested more than ${MAX_NESTING} deep`;
    }
  }
  if (Object.values(traits).some((trait) => !items[trait.item])) return 'a trait would be left without its item';
  if (Object.values(takes).some((take) => !traits[take.trait]))
    return 'recorded takes would be left without their trait';
  return undefined;
}

/** Throws unless a user may go from one project to the other. */
export function checkEdit(before: Project, after: Project, changes: readonly Change[], types: NodeTypes): void {
  const flaw = findFlaw(after);
  if (flaw) throw new UserError(`That is not possible: ${flaw}.`);
  for (const { part, id } of changes) {
    if (part === 'takes' && before.takes[id]?.open) throw new UserError('That take is being recorded. Stop first.');
    if (part === 'takes' && before.takes[id]?.locked && after.takes[id]?.locked !== false) {
      const { trait, number } = before.takes[id];
      throw new UserError(`Take ${number} of ${traitName(before, before.traits[trait])} is locked. Unlock it first.`);
    }
    const traitId = part === 'takes' ? (before.takes[id] ?? after.takes[id]).trait : part === 'traits' ? id : undefined;
    const trait = traitId === undefined ? undefined : before.traits[traitId];
    if (trait?.locked && after.traits[trait.id]?.locked !== false) {
      throw new UserError(`${traitName(before, trait)} is locked. Unlock it first.`);
    }
  }
  if (before.traits === after.traits && before.items === after.items) return;
  const { loop } = orderTraits(after, types);
  if (loop && !orderTraits(before, types).loop) {
    throw new UserError(`That would close a loop: ${loop.map((trait) => traitName(after, trait)).join(' reads ')}.`);
  }
}
