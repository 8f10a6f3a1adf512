import { UserError } from '../../core/base/errors.ts';
import { sameName } from '../../core/base/names.ts';
import type { characterCommands } from '../../core/commands/characters.ts';
import { addCharacter, checkFreeName, findCharacter, findPerformance } from '../../core/project/characters.ts';
import { performanceTakes, traitsOfCharacter } from '../../core/project/characters.ts';
import { inOrder, newId, nextOrder, type Project, type Trait } from '../../core/project/project.ts';
import { findTrait, takesOf, traitName } from '../../core/project/traits.ts';
import type { Handlers } from './context.ts';
import { setColumnOfMany } from './traits.ts';

function membersOf(project: Project, name: string): Trait[] {
  return traitsOfCharacter(project, findCharacter(project, name));
}

function assign(draft: Project, character: string | null, traits: string[]): void {
  for (const name of traits) findTrait(draft, name).character = character;
}

const unlocked = (trait: Trait): boolean => !trait.locked;

export const characterHandlers: Handlers<typeof characterCommands> = {
  AddCharacter: (context, name, traits) => context.edit((draft) => assign(draft, addCharacter(draft, name), traits)),

  RenameCharacter(context, old, name) {
    const { id } = findCharacter(context.project, old);
    checkFreeName('character', context.project.characters, name, id);
    context.edit((draft) => void (draft.characters[id].name = name));
  },

  // Its traits keep the id, which then means none: a locked trait need not change.
  RemoveCharacter: (context, name) =>
    context.edit((draft) => void delete draft.characters[findCharacter(draft, name).id]),

  AssignTraits(context, name, traits) {
    const none =
      sameName(name, 'none') && !Object.values(context.project.characters).some((c) => sameName(c.name, name));
    context.edit((draft) => assign(draft, none ? null : findCharacter(draft, name).id, traits));
  },

  ListCharacters: ({ project }) =>
    inOrder(project.characters).map((character) => ({
      name: character.name,
      traits: traitsOfCharacter(project, character).map((trait) => traitName(project, trait)),
    })),

  SetCharacter: (context, name, column, setting) =>
    setColumnOfMany(context, membersOf(context.project, name), column, setting),

  ChooseCharacterTake(context, name, number) {
    const { project } = context;
    const takes = membersOf(project, name)
      .filter(unlocked)
      .flatMap((trait) => takesOf(project, trait).filter((take) => take.number === number));
    if (takes.length === 0) throw new UserError(`No unlocked trait of "${name}" has a take ${number}.`);
    context.edit((draft) => takes.forEach((take) => (draft.traits[take.trait].take = take.id)));
  },

  AddCharacterTake(context, name) {
    const { studio, workspace, project } = context;
    const traits = membersOf(project, name).filter(unlocked);
    context.edit((draft) =>
      traits.forEach(({ id }) => studio.recording.numbers.add(draft, id, workspace.clock.date())),
    );
  },

  SavePerformance(context, name, character) {
    const { project } = context;
    const traits = character === undefined ? inOrder(project.traits) : membersOf(project, character);
    if (traits.length === 0) throw new UserError('There are no traits to make a performance of.');
    const { id, order } = Object.values(project.performances).find((other) => sameName(other.name, name)) ?? {
      id: newId(),
      order: nextOrder(project.performances),
    };
    const takes = Object.fromEntries(traits.map((trait) => [trait.id, trait.take]));
    context.edit((draft) => void (draft.performances[id] = { id, order, name, takes }));
  },

  ChoosePerformance(context, name) {
    const entries = performanceTakes(context.project, findPerformance(context.project, name));
    context.edit((draft) => {
      for (const [trait, take] of entries) if (!trait.locked) draft.traits[trait.id].take = take;
    });
  },

  RenamePerformance(context, old, name) {
    const { id } = findPerformance(context.project, old);
    checkFreeName('performance', context.project.performances, name, id);
    context.edit((draft) => void (draft.performances[id].name = name));
  },

  RemovePerformance: (context, name) =>
    context.edit((draft) => void delete draft.performances[findPerformance(draft, name).id]),

  ListPerformances: ({ project }) =>
    inOrder(project.performances).map((performance) => ({
      name: performance.name,
      takes: Object.fromEntries(
        performanceTakes(project, performance).map(([trait, take]) => [
          traitName(project, trait),
          project.takes[take ?? '']?.number ?? null,
        ]),
      ),
    })),
};
