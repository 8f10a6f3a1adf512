import { z } from 'zod';
import { MAX_FRAME } from '../project/project.ts';
import { MAX_DEGREES, MAX_MILLIMETRES } from '../take/reduce.ts';

/** The formats whose keys can be reduced. */
export const KEYED_EXTENSIONS = ['glb', 'gltf', 'fbx', 'usda', 'lws'];
/** The formats that `startAtZero` is for. */
export const TIMED_EXTENSIONS = ['glb', 'gltf'];
export const METRES_PER_UNIT = { m: 1, cm: 0.01, mm: 0.001, in: 0.0254, ft: 0.3048 };
export const UNITS = ['m', 'cm', 'mm', 'in', 'ft'] as const;
export const SPACES = ['hierarchy', 'world'] as const;
export const NAME_TOKENS = ['project', 'scene', 'shot', 'take', 'pass', 'item', 'first', 'last'] as const;
export const TARGETS = ['lightwave', 'blender', 'maya', 'nuke', 'unreal'] as const;

interface ExportPreset {
  label: string;
  /** Added to a file name that has none. */
  extension: string;
  units: (typeof UNITS)[number];
  space: (typeof SPACES)[number];
}

export const EXPORT_PRESETS: Record<(typeof TARGETS)[number], ExportPreset> = {
  lightwave: { label: 'LightWave', extension: 'lws', units: 'm', space: 'hierarchy' },
  // Blender reads an animated lens from FBX, but not from glTF.
  blender: { label: 'Blender', extension: 'fbx', units: 'm', space: 'hierarchy' },
  maya: { label: 'Maya', extension: 'fbx', units: 'cm', space: 'hierarchy' },
  nuke: { label: 'Nuke', extension: 'chan', units: 'm', space: 'world' },
  // Sequencer binds tracks to actors by name, whatever their parents are.
  unreal: { label: 'Unreal', extension: 'fbx', units: 'cm', space: 'world' },
};

function word<const Words extends readonly string[]>(words: Words): z.ZodType<Words[number], string> {
  return z.string().trim().toLowerCase().pipe(z.enum(words));
}

const name = z.string().trim().min(1).max(400);
const frame = z.int().min(-MAX_FRAME).max(MAX_FRAME);

/** With no passes, takes or performances named or searched for, the chosen takes are exported. */
export const exportOptionsSchema = z.strictObject({
  /** Ids, slates such as `12/B/9.1`, or numbers in the present shot. `all` includes versions. */
  passes: z
    .union(
      [z.literal('all'), z.array(z.union([name, z.number().transform(String)])).min(1)],
      'expected "all" or a list of takes',
    )
    .optional(),
  passSearch: z.string().max(1000).optional(),
  /** An entry with no number stands for all takes of its trait. */
  takes: z
    .array(z.strictObject({ trait: name, number: z.int().positive().optional() }))
    .min(1)
    .optional(),
  search: z.string().max(1000).optional(),
  performances: z.union([z.literal('all'), z.array(name).min(1)], 'expected "all" or a list of names').optional(),
  items: z.array(name).optional(),
  space: word(SPACES).optional(),
  /** Given frames are counted at the export's rate. */
  range: z
    .union(
      [word(['timeline', 'take']), z.strictObject({ first: frame, last: frame })],
      `expected "timeline", "take", or first and last as whole frames within ±${MAX_FRAME}`,
    )
    .optional(),
  step: z.int().min(1).max(10_000).optional(),
  rate: z.union([z.string(), z.number().transform(String)]).optional(),
  units: word(UNITS).optional(),
  /** Leaves out position and rotation keys while no frame is further off than this. */
  reduce: z
    .strictObject({
      millimetres: z.number().min(0).max(MAX_MILLIMETRES).optional(),
      degrees: z.number().min(0).max(MAX_DEGREES).optional(),
    })
    .optional(),
  /** For glTF, which counts in seconds: puts the first frame at time 0. */
  startAtZero: z.boolean().optional(),
  /** Supplies the extension, units and space where they are not given. */
  preset: word(TARGETS).optional(),
});
export type ExportOptions = z.output<typeof exportOptionsSchema>;
