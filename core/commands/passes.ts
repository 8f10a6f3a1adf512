import type { Vec3 } from '../math/scalar.ts';
import type { LensChange, PassLens } from '../project/passLenses.ts';
import type { Pass } from '../project/project.ts';
import { choice, integer, item, named, number, onOff, optional, text } from '../syntax/args.ts';
import { command, returning } from '../syntax/spec.ts';
import type { Gap } from '../take/gaps.ts';
import { MAX_DEGREES, MAX_MILLIMETRES } from '../take/reduce.ts';

/** A trait's name, and the number of its own take. */
export interface TraitTake {
  trait: string;
  number: number;
}

export interface VersionInfo {
  id: string;
  scene: string;
  shot: string;
  number: number;
  takes: TraitTake[];
  /** 0 for a pass as it was performed. */
  version: number;
  /** `9` or `9.1`. */
  label: string;
  made: Pass['made'];
  /** Takes of other passes that played while it was performed. Choosing it chooses them too. */
  playedWith: TraitTake[];
  chosen: boolean;
  /** The choice is mixed, and some of its takes are part of it. */
  mixed: boolean;
  /** Timeline seconds. */
  start: number;
  seconds: number;
  /** ISO 8601. */
  date: string;
  note: string;
  rating: number;
  locked: boolean;
  recording: boolean;
  recovered: boolean;
  gaps: Gap[];
  filled: Gap[];
  lenses: PassLens[];
  /** How the cameras now differ from `lenses`. */
  lensChanges: LensChange[];
}

export interface PassInfo extends VersionInfo {
  versions: VersionInfo[];
}

export interface ChosenPass {
  id: string;
  /** Such as `12 / B / 9.1`. */
  slate: string;
  /** What the user should know. */
  notes: string[];
}

const id = named('id');
/** The chosen pass when left out. */
const anyPass = optional(id);
const choosing = returning<ChosenPass>();

export const passCommands = {
  ListPasses: returning<PassInfo[]>()(
    'Lists the passes, oldest first, each with its versions. A pass is all that one press of Record made: a take, in the interface.',
  ),
  FindPasses: returning<PassInfo[]>()(
    'Lists the passes that match, or have a version that does, by the words of FindTakes.',
    optional(text('words')),
  ),
  ChoosePass: choosing(
    "Chooses all of a pass's takes, and gives its cameras the lenses that they were shot with. In place of an id, give its slate, such as 12/B/9.1, or its number in the present shot.",
    id,
  ),
  NextPass: choosing('Chooses the next pass or version. After the last comes the first.'),
  PreviousPass: choosing('Chooses the pass or version before, as NextPass does the one after.'),
  RatePass: command('Gives a pass 0 to 5 stars: by default the chosen one.', integer('stars', 0, 5), anyPass),
  LabelPass: command(
    "Sets a pass's scene, shot or note. In another scene or shot it gets the next number there, and its versions go with it.",
    id,
    choice('field', ['scene', 'shot', 'note']),
    text('text'),
  ),
  SlatePass: command(
    'Moves a pass and its versions to a scene and shot, under the next number there or one that is free.',
    id,
    text('scene'),
    text('shot'),
    optional(integer('number', 1, 1_000_000)),
  ),
  LockPass: command("Protects a pass's takes from every change.", id, onOff),
  DuplicatePass: returning<string>()('Copies a pass as a new version, chooses that and returns its id.', anyPass),
  ResolvePass: choosing(
    "Like ResolveTake, for all of a pass's takes. They make one new version, which is chosen.",
    anyPass,
  ),
  DeletePass: command(
    'Deletes a version, or a pass with all its versions unless alone is given. Undo brings them back until the project is closed.',
    id,
    optional(choice('scope', ['all', 'alone'])),
  ),
  UpdatePassLenses: command("Makes a pass remember its cameras' present lenses in place of its own.", anyPass),
  BakePass: returning<number>()(
    "Like BakeTake, for all of a pass's takes. Its cameras get their lenses too.",
    anyPass,
    optional(number('millimetres', 0, MAX_MILLIMETRES)),
    optional(number('degrees', 0, MAX_DEGREES)),
  ),
  GetPassPoses: returning<Record<string, number[]>>()(
    'Like GetPoses, as choosing a pass would give them. Its cameras are always among them.',
    id,
    number('frame'),
  ),
  GetPassPath: returning<{ frames: number[]; points: Vec3[] }>()(
    'Like GetMotionPath, as choosing a pass would give it.',
    id,
    item,
  ),
};
