/** Solving takes again, and saying what came of it. */
import type { MadeTake } from '../../core/commands/rehearsal.ts';
import { takeSlate } from '../../core/project/passNames.ts';
import { findTrait, takesOf } from '../../core/project/traits.ts';
import { run } from '../engine/commands.ts';
import { currentProject } from '../engine/state.ts';
import { notify } from './notices.ts';

/** The slate of the pass that a trait's new take belongs to. */
export function slateOfMade({ trait, number }: MadeTake): string {
  const project = currentProject();
  const take = takesOf(project, findTrait(project, trait)).find((one) => one.number === number);
  return take ? takeSlate(project, take) : String(number);
}

function announce(slate: string, notes: string[]): void {
  notify(notes.length > 0 ? 'warning' : 'info', [`Solved again as take ${slate}.`, ...notes].join(' '));
}

/** A trait's take, by default the chosen one. Gives whether it worked. */
export async function solveAgain(trait: string, number?: number): Promise<boolean> {
  const made = await run('ResolveTake', trait, number);
  if (made) announce(slateOfMade(made), made.notes);
  return made !== undefined;
}

export async function solvePassAgain(id: string): Promise<void> {
  const made = await run('ResolvePass', id);
  if (made) announce(made.slate, made.notes);
}
