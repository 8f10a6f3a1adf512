import { randomInt } from 'node:crypto';
import { UserError } from '../../core/base/errors.ts';
import { newId, takeSchema, type Project, type Take, type Trait } from '../../core/project/project.ts';
import { takesOf, traitName } from '../../core/project/traits.ts';

export function newRecordingId(): number {
  return randomInt(1, 2 ** 47);
}

export function findTake(project: Project, trait: Trait, number: number): Take {
  const takes = takesOf(project, trait);
  const take = takes.find((candidate) => candidate.number === number);
  if (take) return take;
  const there = takes.length > 0 ? `Its takes are ${takes.map((other) => other.number).join(', ')}` : 'It has none';
  throw new UserError(`${traitName(project, trait)} has no take ${number}. ${there}.`);
}

/** Hands out take numbers. One is never reused while the project is open, since Undo can bring its take back. */
export class TakeNumbers {
  readonly #highest = new Map<string, number>();

  constructor(project: Project) {
    for (const take of Object.values(project.takes)) this.note(take);
  }

  note({ trait, number }: Take): void {
    this.#highest.set(trait, Math.max(number, this.#highest.get(trait) ?? 0));
  }

  /** Adds a take to a draft and chooses it. */
  add(draft: Project, trait: string, date: number, fields: Partial<Take> = {}): Take {
    const id = newId();
    const number = (this.#highest.get(trait) ?? 0) + 1;
    draft.takes[id] = takeSchema.parse({ ...draft.scene.slate, ...fields, id, trait, number, date });
    draft.traits[trait].take = id;
    return draft.takes[id];
  }
}
