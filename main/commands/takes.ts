import type { takeCommands } from '../../core/commands/takes.ts';
import { findTrait, takesOf } from '../../core/project/traits.ts';
import { findTake } from '../studio/takes.ts';
import type { Handlers } from './context.ts';

export const takeHandlers: Handlers<typeof takeCommands> = {
  ListTakes({ project, studio }, name) {
    const trait = findTrait(project, name);
    const recorder = studio.runners.get(trait.id)?.recorder;
    return takesOf(project, trait).map((take) => {
      const { start, end, samples } = recorder?.take === take.id ? recorder : take;
      const { number, recovered, devices } = take;
      const date = new Date(take.date).toISOString();
      return { number, seconds: end - start, samples, recovered, chosen: trait.take === take.id, start, date, devices };
    });
  },

  ChooseTake(context, name, number) {
    const take = findTake(context.project, findTrait(context.project, name), number);
    context.edit((draft) => void (draft.traits[take.trait].take = take.id));
  },

  AddTake(context, name) {
    const { id } = findTrait(context.project, name);
    return context.edit(
      (draft) => context.studio.recording.numbers.add(draft, id, context.workspace.clock.date()).number,
    );
  },

  DeleteTake(context, name, number) {
    const { id, trait: traitId } = findTake(context.project, findTrait(context.project, name), number);
    context.edit((draft) => {
      const trait = draft.traits[traitId];
      delete draft.takes[id];
      if (trait.take === id) trait.take = takesOf(draft, trait).at(-1)?.id ?? null;
    });
  },
};
