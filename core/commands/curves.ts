import { MAX_FRAME } from '../project/project.ts';
import { integer, named, number, optional, rest, trait } from '../syntax/args.ts';
import { returning } from '../syntax/spec.ts';
import type { Outline } from '../take/outline.ts';

export interface Curves {
  /** The frames at the left of the first column and the right of the last. */
  first: number;
  last: number;
  /** By the name of each recorded channel. */
  channels: Record<string, Outline>;
}

export const MAX_CURVE_COLUMNS = 4096;

const frame = (name: string): ReturnType<typeof number> => number(name, -MAX_FRAME, MAX_FRAME);
const [first, last] = [frame('first'), frame('last')];
const channels = rest(named('channel'));
const columns = integer('columns', 1, MAX_CURVE_COLUMNS);
const edit = returning<number>();

export const curveCommands = {
  TrimTake: edit(
    'Keeps a range of frames of the chosen take. Like the edits below, it leaves a recorded take alone, chooses an edited copy and returns its number.',
    trait,
    first,
    last,
  ),
  SlipTake: edit('Moves the chosen take later by some frames, or earlier if negative.', trait, frame('frames')),
  RetimeTake: edit(
    'Changes the speed of the chosen take from its start: 2 is twice as fast.',
    trait,
    number('speed', 0.01, 100),
  ),
  SmoothTake: edit(
    'Smooths the chosen take without lag, by a window of some seconds: all of it, or a range and the channels named.',
    trait,
    number('seconds', 0.01, 60),
    optional(first),
    optional(last),
    channels,
  ),
  FillTakeGaps: edit(
    "Bridges the chosen take's marked gaps, or a range and the channels named, from the motion on either side. What it bridges stays marked as filled.",
    trait,
    optional(first),
    optional(last),
    channels,
  ),
  MoveTakeKey: edit(
    'Gives a channel of the chosen take a value at a frame, and may move that point to another frame. The curve follows for falloff frames either side.',
    trait,
    named('channel'),
    frame('frame'),
    number('value'),
    optional(number('falloff', 1, 100_000)),
    optional(frame('newFrame')),
  ),
  GetCurves: returning<Curves>()(
    "Gives the least and greatest values of the chosen take's channels in equal columns of a range of frames.",
    trait,
    first,
    last,
    columns,
  ),
  GetResolvedCurves: returning<Curves>()(
    'Like GetCurves, for the take that ResolveTake would make. Nothing is stored.',
    trait,
    first,
    last,
    columns,
  ),
};
