import { UserError } from '../base/errors.ts';
import { findNamed, sameName } from '../base/names.ts';
import { inOrder, newId, nextOrder, type Character, type Performance, type Project, type Trait } from './project.ts';

export function findCharacter(project: Project, name: string): Character {
  return findNamed('character', name, Object.values(project.characters), (character) => character.name);
}

export function findPerformance(project: Project, name: string): Performance {
  return findNamed('performance', name, Object.values(project.performances), (performance) => performance.name);
}

export function checkFreeName(noun: string, all: Record<string, Character>, name: string, except?: string): void {
  if (Object.values(all).some((other) => other.id !== except && sameName(other.name, name))) {
    throw new UserError(`There is already a ${noun} named "${name}".`);
  }
}

/** Adds one to a draft, and returns its id. */
export function addCharacter(project: Project, name: string): string {
  checkFreeName('character', project.characters, name);
  const id = newId();
  project.characters[id] = { id, name, order: nextOrder(project.characters) };
  return id;
}

/** With null, the traits that belong to no character. */
export function traitsOfCharacter(project: Project, character: Character | null): Trait[] {
  return inOrder(project.traits).filter(
    (trait) => (project.characters[trait.character ?? '']?.id ?? null) === (character?.id ?? null),
  );
}

/** The performance's entries whose traits still exist. A take that has been deleted counts as none. */
export function performanceTakes(project: Project, performance: Performance): [trait: Trait, take: string | null][] {
  return inOrder(project.traits).flatMap((trait): [Trait, string | null][] => {
    const take = performance.takes[trait.id];
    return take === undefined ? [] : [[trait, take !== null && project.takes[take] ? take : null]];
  });
}
