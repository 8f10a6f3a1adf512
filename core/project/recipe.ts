/** How a take was made from performances, in enough detail to make it again. Times are timeline seconds. */
import { z } from 'zod';
import { itemSchema } from '../scene/item.ts';

export const spanSchema = z.tuple([z.number(), z.number()]);
const flags = z.array(z.boolean());

/** A performance that a recipe draws on. It outlives the take that it was. */
const originSchema = z.object({
  /** Its raw tracks. */
  inputs: z.int().nullable(),
  /** Its samples, which are kept only where it has no raw tracks. */
  recording: z.int().nullable(),
  start: z.number(),
  end: z.number(),
  speed: z.number(),
  driven: z.array(z.string()),
  pass: z.string().nullable(),
});
export type Origin = z.infer<typeof originSchema>;

const stepSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('trim'), span: spanSchema }),
  z.object({ kind: z.literal('move'), move: z.object({ origin: z.number(), speed: z.number(), shift: z.number() }) }),
  z.object({ kind: z.literal('smooth'), span: spanSchema, picked: flags, seconds: z.number() }),
  z.object({ kind: z.literal('fill'), spans: z.array(spanSchema), picked: flags }),
  z.object({
    kind: z.literal('key'),
    move: z.object({ part: z.int(), time: z.number(), newTime: z.number(), value: z.number(), falloff: z.number() }),
  }),
  z.object({
    kind: z.literal('punch'),
    patch: originSchema,
    /** The patch fades in from `start` to `from`, and out from `to` to `end`. */
    range: z.object({ start: z.number(), from: z.number(), to: z.number(), end: z.number() }),
    /** Which numbers of the value were performed anew. */
    replaced: flags,
    /** The item's own motion, for inputs that only the patch drives. */
    own: itemSchema.pick({ values: true, envelopes: true }),
  }),
]);
export type RecipeStep = z.infer<typeof stepSchema>;
export type PunchStep = Extract<RecipeStep, { kind: 'punch' }>;

export const recipeSchema = z.object({ from: originSchema, steps: z.array(stepSchema) });
export type TakeRecipe = z.infer<typeof recipeSchema>;

/** What these functions need of a take. */
type Made = Origin & { recipe: TakeRecipe | null };

export function originOf({ inputs, recording, start, end, speed, driven, pass }: Origin): Origin {
  return { inputs, recording: inputs === null ? recording : null, start, end, speed, driven, pass };
}

/** The recipe of what one more step makes of a take. */
export function withStep(take: Made, step: RecipeStep): TakeRecipe {
  const { from, steps } = take.recipe ?? { from: originOf(take), steps: [] };
  return { from, steps: [...steps, step] };
}

/** In the order of their use. */
export function originsOf({ from, steps }: TakeRecipe): Origin[] {
  return [from, ...steps.flatMap((step) => (step.kind === 'punch' ? [step.patch] : []))];
}

export function mapOrigins({ from, steps }: TakeRecipe, change: (origin: Origin) => Origin): TakeRecipe {
  return {
    from: change(from),
    steps: steps.map((step) => (step.kind === 'punch' ? { ...step, patch: change(step.patch) } : step)),
  };
}

/** Every recording that must be kept for a take. */
export function recordingsOf(take: Made): number[] {
  const holders = [take, ...(take.recipe ? originsOf(take.recipe) : [])];
  return holders.flatMap(({ recording, inputs }) => [recording, inputs]).filter((id) => id !== null);
}

/** Whether it, or something that it was made from, has raw tracks. */
export function canSolve(take: Made): boolean {
  return (take.recipe ? originsOf(take.recipe) : [take]).some(({ inputs }) => inputs !== null);
}
