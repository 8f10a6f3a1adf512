import { choice, named, onOff, optional, rest, trait } from '../syntax/args.ts';
import { command, returning } from '../syntax/spec.ts';
import { takeNumber } from './takes.ts';
import { TRAIT_COLUMNS } from './traits.ts';

const character = named('character');
const performance = named('performance');

export const characterCommands = {
  AddCharacter: command('Groups traits so that they are handled together.', named('name'), rest(trait)),
  RenameCharacter: command('Renames a character.', character, named('name')),
  RemoveCharacter: command('Removes a character. Its traits stay.', character),
  AssignTraits: command('Moves traits into a character, or out of theirs with "none".', character, rest(trait)),
  ListCharacters: returning<{ name: string; traits: string[] }[]>()('Lists the characters with their traits.'),
  SetCharacter: command(
    "Sets a switch on all of a character's traits.",
    character,
    choice('column', TRAIT_COLUMNS),
    onOff,
  ),
  ChooseCharacterTake: command(
    "Chooses a take number for each of a character's traits that has it.",
    character,
    takeNumber,
  ),
  AddCharacterTake: command("Adds an empty take to each of a character's traits.", character),
  SavePerformance: command(
    "Names the present choice of takes, of one character's traits or of all. It replaces a performance of that name.",
    named('name'),
    optional(character),
  ),
  ChoosePerformance: command("Chooses a performance's takes. Locked traits are passed over.", performance),
  RenamePerformance: command('Renames a performance.', performance, named('name')),
  RemovePerformance: command('Removes a performance. Its takes stay.', performance),
  ListPerformances: returning<{ name: string; takes: Record<string, number | null> }[]>()(
    'Lists the performances with the number of the take for each trait.',
  ),
};
