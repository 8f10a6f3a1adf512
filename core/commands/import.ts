import { z } from 'zod';
import { ENCODINGS, findEncoding, type Encoding } from '../base/encodings.ts';
import type { Vec3 } from '../math/scalar.ts';
import { choice, item, number, optional, path, type Arg } from '../syntax/args.ts';
import { returning } from '../syntax/spec.ts';
import type { FormatInfo } from './project.ts';

export const METRES_PER_UNIT = { mm: 0.001, cm: 0.01, m: 1, in: 0.0254, ft: 0.3048 };

export interface ImportResult {
  path: string;
  /** The items that were added or changed. */
  items: { name: string; type: string }[];
  /** What the file was read as. A project has neither. */
  metresPerUnit?: number;
  up?: 'Y' | 'Z';
  /** About how wide, high and deep its geometry is, in metres. */
  size?: Vec3;
  /** What was assumed, not understood or not carried over. */
  notes: string[];
}

const unitName = choice('unit', ['auto', ...Object.keys(METRES_PER_UNIT)]);
const unitLength = number('unit', 1e-6, 1e6);
const lengths = new Map(Object.entries(METRES_PER_UNIT));

/** Gives metres, or undefined for the file's own unit. */
const unit: Arg<string | number, number | undefined> = {
  ...unitName,
  expects: `${unitName.expects}, or the unit's length in metres`,
  schema: z.union([unitName.schema.transform((name) => lengths.get(name)), unitLength.schema]),
};
const encodingName = choice('encoding', ['auto', ...(Object.keys(ENCODINGS) as Encoding[])]);
const encoding: typeof encodingName = {
  ...encodingName,
  schema: z
    .string()
    .transform((typed): string => findEncoding(typed) ?? typed)
    .pipe(encodingName.schema),
};
export const overrides = [optional(unit), optional(choice('up', ['auto', 'Y', 'Z'])), optional(encoding)] as const;

export const importCommands = {
  Import: returning<ImportResult>()(
    'Adds the items of a scene, object, motion or project file. The unit, the up axis and the text encoding override what the file says or seems to be.',
    path(),
    ...overrides,
  ),
  LoadObject: returning<ImportResult>()(
    "Adds all of a file's geometry as one model. A bare skeleton, such as a BVH file's, becomes a plain figure.",
    path(),
    ...overrides,
  ),
  LoadClips: returning<ImportResult & { clips: string[] }>()(
    "Adds a file's animation to a model's clips, joint by joint of the same name, and gives the new clips' names.",
    item,
    path(),
    ...overrides,
  ),
  LoadMotion: returning<ImportResult>()(
    "Replaces an item's keys with the motion in a file. With no item named or selected, the file's items are added.",
    path(),
    optional(item),
    ...overrides,
  ),
  RelinkModel: returning<ImportResult>()('Gives a model the geometry of a file.', item, path(), ...overrides),
  ContentDirectory: returning<string>()(
    "Sets the folder where a scene's objects and pictures are looked for first. With no folder, gives the present one.",
    optional(path('folder')),
  ),
  ListImportFormats: returning<FormatInfo[]>()('Lists the formats that Import reads.'),
};
