import { number, optional, trait } from '../syntax/args.ts';
import { command, returning } from '../syntax/spec.ts';
import { takeNumber } from './takes.ts';

/** Times are seconds on the engine's clock. */
export interface RehearsalStrip {
  now: number;
  /** The armed traits of which something is held. `motion` pairs a time with how far the value had just moved. */
  traits: { name: string; from: number; to: number; motion: [time: number, moved: number][] }[];
}

export interface MadeTake {
  trait: string;
  number: number;
  seconds: number;
  /** What the user should know about it. */
  notes: string[];
}

const instant = (name: string): ReturnType<typeof number> => number(name, 0, 1e12);

export const rehearsalCommands = {
  KeepLast: returning<MadeTake[]>()(
    'Turns what was just performed live into a take of each armed trait, starting at the first frame. Five minutes are held.',
    number('seconds', 0.01, 1e6),
  ),
  KeepRange: returning<MadeTake[]>()(
    "Like KeepLast, between two of GetRehearsal's times.",
    instant('from'),
    instant('to'),
  ),
  GetRehearsal: returning<RehearsalStrip>()('Gives what KeepLast could keep, with the amount of motion over time.'),
  ResolveTake: returning<MadeTake>()(
    "Runs the trait's present graph over a take's raw tracks, into a new take, and repeats its edits and punch-ins. An unchanged graph gives the same to the bit.",
    trait,
    optional(takeNumber),
  ),
  RestoreTakeGraph: command(
    'Gives a trait the graph that one of its takes was made with.',
    trait,
    optional(takeNumber),
  ),
};
