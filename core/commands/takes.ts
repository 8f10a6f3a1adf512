import type { Vec3 } from '../math/scalar.ts';
import { choice, integer, item, named, number, onOff, optional, text, trait } from '../syntax/args.ts';
import { command, returning } from '../syntax/spec.ts';
import type { Gap } from '../take/gaps.ts';
import { MAX_DEGREES, MAX_MILLIMETRES } from '../take/reduce.ts';

export interface TakeInfo {
  number: number;
  seconds: number;
  samples: number;
  /** The studio stopped without closing it. What had reached the disk is there. */
  recovered: boolean;
  /** Timeline seconds in which a device gave nothing usable. */
  gaps: Gap[];
  /** Timeline seconds in which Fill made the motion up. */
  filled: Gap[];
  /** The id of its pass. */
  pass: string | null;
  trait: string;
  chosen: boolean;
  /** Timeline seconds of its first sample. */
  start: number;
  /** ISO 8601. */
  date: string;
  devices: string[];
  scene: string;
  shot: string;
  note: string;
  rating: number;
  locked: boolean;
  speed: number;
  /** Of its first sample. */
  timecode: string | null;
}

export const takeNumber = integer('take', 1, 1_000_000);
/** The chosen take when left out. */
const anyTake = optional(takeNumber);

export const takeCommands = {
  ListTakes: returning<TakeInfo[]>()("Lists a trait's takes.", trait),
  FindTakes: returning<TakeInfo[]>()(
    'Searches all takes by words in their trait, slate, note, devices or day; by scene:, shot: or take:; or by *** for a rating.',
    optional(text('words')),
  ),
  ChooseTake: command('Chooses the take that a trait plays and exports.', trait, takeNumber),
  NextTake: command(
    'Chooses the next take of a trait, or of all armed traits. After the last comes the first.',
    optional(trait),
  ),
  PreviousTake: command('Chooses the take before, as NextTake does the one after.', optional(trait)),
  AddTake: returning<number>()('Adds an empty take, chooses it and returns its number.', trait),
  DuplicateTake: returning<number>()('Copies a take, chooses the copy and returns its number.', trait, anyTake),
  DeleteTake: command('Deletes a take. Undo brings it back until the project is closed.', trait, takeNumber),
  LockTake: command('Protects a take from every change.', trait, takeNumber, onOff),
  LabelTake: command(
    "Sets a take's scene, shot or note.",
    trait,
    takeNumber,
    choice('field', ['scene', 'shot', 'note']),
    text('text'),
  ),
  RateTake: command(
    'Gives a take 0 to 5 stars: by default the chosen take of every armed trait.',
    integer('stars', 0, 5),
    optional(trait),
    anyTake,
  ),
  SetTakeThumbnail: command(
    "Stores a take's picture. The window does this by itself.",
    trait,
    takeNumber,
    text('base64'),
  ),
  BakeTake: returning<number>()(
    "Turns a take into the item's own keys, and returns how many. With tolerances it leaves out the position and rotation keys that it can do without.",
    trait,
    anyTake,
    optional(number('millimetres', 0, MAX_MILLIMETRES)),
    optional(number('degrees', 0, MAX_DEGREES)),
  ),
  GetPoses: returning<Record<string, number[]>>()(
    'Gives the channels of all animated items by id, at a frame, as the chosen takes or one other take give them.',
    number('frame'),
    optional(named('trait', 'trait')),
    anyTake,
  ),
  GetMotionPath: returning<{ frames: number[]; points: Vec3[] }>()(
    "Gives an item's world positions over the range, at most 1,000, as the chosen takes or one other take give them.",
    item,
    optional(trait),
    anyTake,
  ),
};
