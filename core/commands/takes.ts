import { integer, trait } from './args.ts';
import { command, returning } from './spec.ts';

export interface TakeInfo {
  number: number;
  seconds: number;
  samples: number;
  /** The studio stopped without closing it. What had reached the disk is there. */
  recovered: boolean;
  chosen: boolean;
  /** Timeline seconds of its first sample. */
  start: number;
  /** ISO 8601. */
  date: string;
  devices: string[];
}

export const takeNumber = integer('take', 1, 1_000_000);

export const takeCommands = {
  ListTakes: returning<TakeInfo[]>()("Lists a trait's takes.", trait),
  ChooseTake: command('Chooses the take that a trait plays and exports.', trait, takeNumber),
  AddTake: returning<number>()('Adds an empty take, chooses it and returns its number.', trait),
  DeleteTake: command('Deletes a take. Undo brings it back until the project is closed.', trait, takeNumber),
};
