/** Everything in a project but its samples. Values are immutable; an edit makes a new project that shares the rest. */
import { z } from 'zod';
import { graphSchema } from '../graph/graph.ts';
import { itemSchema, type Item } from '../scene/item.ts';
import { envelopeSchema } from '../scene/keys.ts';
import { timecodeSchema } from '../time/timecode.ts';
import { highestOrder, itemsBy, valuesOf } from './itemTable.ts';
import { recipeSchema, spanSchema } from './recipe.ts';

export const MAX_FRAME = 10_000_000;

export const sceneSchema = z.object({
  firstFrame: z.int().default(0),
  lastFrame: z.int().default(300),
  frameRate: z
    .object({ numerator: z.int().positive(), denominator: z.int().positive() })
    .default(() => ({ numerator: 30, denominator: 1 })),
  /** The camera that is looked through and exported unless another is named. */
  camera: z.string().nullable().default(null),
  /** Whether a stage with no lights is lit all the same. A project from before there was one keeps its look. */
  workLight: z.boolean().default(false),
  /** What new takes are slated as. */
  slate: z.object({ scene: z.string(), shot: z.string() }).default(() => ({ scene: '1', shot: 'A' })),
});
export type Scene = z.infer<typeof sceneSchema>;

/** The Studio's master switches. Record is not among them: a project never opens armed. */
export const switchesSchema = z.object({
  active: z.boolean().default(true),
  live: z.boolean().default(true),
  /** Redraws a second. */
  liveRate: z.number().positive().default(60),
  playTakes: z.boolean().default(false),
  oneShot: z.boolean().default(false),
  loop: z.boolean().default(true),
  /** Seconds between asking to record and the start. */
  countdown: z.number().min(0).default(0),
  /** How fast the timeline runs while Record is on. At 0.5 a move is performed in twice its time. */
  recordSpeed: z.number().positive().default(1),
  /** Seconds of a punch-in: played before its range, and blended outside each end. */
  preRoll: z.number().min(0).default(2),
  punchBlend: z.number().min(0).default(0.25),
  /** Setting a channel makes a key, even on a channel that has none. */
  autoKey: z.boolean().default(false),
  showMotionPaths: z.boolean().default(true),
  showHandles: z.boolean().default(true),
});
export type Switches = z.infer<typeof switchesSchema>;

export const traitSchema = z.object({
  id: z.string(),
  order: z.number(),
  item: z.string(),
  /** `Motion`, `Color` or one channel's name. */
  channel: z.string(),
  graph: graphSchema,
  locked: z.boolean().default(false),
  active: z.boolean().default(true),
  /** The held value while frozen. */
  frozen: z.array(z.number()).nullable().default(null),
  record: z.boolean().default(true),
  play: z.boolean().default(true),
  /** The chosen take's id. */
  take: z.string().nullable().default(null),
  character: z.string().nullable().default(null),
});
export type Trait = z.infer<typeof traitSchema>;

export const takeSchema = z.object({
  id: z.string(),
  trait: z.string(),
  number: z.int(),
  /** Names its samples in the store. Samples never change, so takes may share them. Null while the take is empty. */
  recording: z.int().nullable().default(null),
  /** Names the raw tracks, graph and starting state that made it, which are stored as a recording too. */
  inputs: z.int().nullable().default(null),
  /** The id of the take that this is an edited copy of. */
  editedFrom: z.string().nullable().default(null),
  /** For an edited or joined take, which has no raw tracks of its own. */
  recipe: recipeSchema.nullable().default(null),
  /** Timeline seconds of the first and last sample. */
  start: z.number().default(0),
  end: z.number().default(0),
  samples: z.int().default(0),
  /** The target's inputs that the graph drove. The others follow the item's own values in playback. */
  driven: z.array(z.string()).default(() => []),
  /** The devices that fed it. */
  devices: z.array(z.string()).default(() => []),
  /** Timeline seconds in which a device that fed it gave nothing usable. In order, and never touching. */
  gaps: z.array(spanSchema).default(() => []),
  /** Timeline seconds in which Fill made the motion up. In order, and never touching. */
  filled: z.array(spanSchema).default(() => []),
  /** Late samples were put in their places, where it would otherwise have gaps. */
  mended: z.boolean().default(false),
  /** True while it is being recorded. Found so on opening, the take is recovered. */
  open: z.boolean().default(false),
  recovered: z.boolean().default(false),
  /** Milliseconds since 1970. */
  date: z.number(),
  /** The id of the pass that it was made for. Null while the take is empty. */
  pass: z.string().nullable().default(null),
  /** Of its first sample. Null when the source gave none. */
  timecode: timecodeSchema.nullable().default(null),
  /** The speed that it was recorded at. */
  speed: z.number().default(1),
  scene: z.string().default(''),
  shot: z.string().default(''),
  note: z.string().default(''),
  /** Stars, 0 to 5. */
  rating: z.int().default(0),
  locked: z.boolean().default(false),
  /** An asset's id. */
  thumbnail: z.string().nullable().default(null),
});
export type Take = z.infer<typeof takeSchema>;

/** All that one press of Record made, or a version of that. Its own takes name it. */
export const passSchema = z.object({
  id: z.string(),
  order: z.number(),
  /** Shared by a pass and its versions, as are the slate, the number and the date. */
  family: z.string(),
  scene: z.string(),
  shot: z.string(),
  /** From 1 within the scene and shot. */
  number: z.int(),
  /** Milliseconds since 1970. */
  date: z.number(),
  /** 0 as it was performed. */
  version: z.int().default(0),
  made: z.enum(['recorded', 'kept', 'edited', 'solved', 'punched', 'copied']).default('recorded'),
  note: z.string().default(''),
  /** Ids of the takes that it plays for traits of which it has none: its source's, and those it was performed to. */
  beside: z.array(z.string()).default(() => []),
  /** By camera id and channel: the value or the keys that it was shot with. */
  lenses: z.record(z.string(), z.record(z.string(), z.union([z.number(), envelopeSchema]))).default(() => ({})),
});
export type Pass = z.infer<typeof passSchema>;

const passStateSchema = z.object({
  /** The pass last chosen or made. The traits say what plays; this only tells apart passes that all do. */
  chosen: z.string().nullable().default(null),
  /** By scene and shot: the highest number that Undo or Redo could give back to a pass. */
  spent: z.record(z.string(), z.int()).default(() => ({})),
});

/** A group of traits that are handled together. Each trait names its character. */
export const characterSchema = z.object({ id: z.string(), order: z.number(), name: z.string() });
export type Character = z.infer<typeof characterSchema>;

/** A named choice of takes. */
export const performanceSchema = characterSchema.extend({
  /** Take ids by trait id. Null is a trait that had no take. */
  takes: z.record(z.string(), z.string().nullable()),
});
export type Performance = z.infer<typeof performanceSchema>;

/** A file whose items follow it when it is saved again. */
export const linkSchema = z.object({
  id: z.string(),
  /** The file, and then those that it refers to. */
  files: z.array(z.string()).min(1),
  /** Their sizes and times when they were last read. */
  stamp: z.string(),
  /** The names that its items had then. One that no item has any more was deleted, and stays so. */
  names: z.array(z.string()),
  metresPerUnit: z.number().optional(),
  up: z.enum(['Y', 'Z']).optional(),
  encoding: z.string().optional(),
});
export type Link = z.infer<typeof linkSchema>;

/** Parts that exist once. */
export const sectionSchemas = { scene: sceneSchema, switches: switchesSchema, passState: passStateSchema };
/** Parts that are kept by id. */
export const collectionSchemas = {
  items: itemSchema,
  traits: traitSchema,
  takes: takeSchema,
  passes: passSchema,
  characters: characterSchema,
  performances: performanceSchema,
  links: linkSchema,
};

export type SectionName = keyof typeof sectionSchemas;
export type CollectionName = keyof typeof collectionSchemas;

export type Project = { [Name in SectionName]: z.infer<(typeof sectionSchemas)[Name]> } & {
  [Name in CollectionName]: Record<string, z.infer<(typeof collectionSchemas)[Name]>>;
};

export function emptyProject(): Project {
  const project = Object.fromEntries([
    ...Object.entries(sectionSchemas).map(([name, schema]) => [name, schema.parse({})]),
    ...Object.keys(collectionSchemas).map((name) => [name, {}]),
  ]) as Project;
  project.scene.workLight = true;
  return project;
}

export function inOrder<T extends { order: number }>(collection: Record<string, T>): T[] {
  return valuesOf(collection).sort((a, b) => a.order - b.order);
}

export function nextOrder(collection: Record<string, { order: number }>): number {
  return highestOrder(collection) + 1;
}

/** An id that no other project is likely to hold, so that projects can be merged. */
export function newId(): string {
  const part = (): string => Math.floor(Math.random() * 36 ** 6).toString(36);
  return `_${part()}${part()}`;
}

export function currentCamera(project: Project): Item | undefined {
  const chosen = project.scene.camera === null ? undefined : project.items[project.scene.camera];
  return chosen ?? itemsBy(project.items, 'type')('camera').sort((a, b) => a.order - b.order)[0];
}
