/** The fields of a sample that Backlot reads. On the wire Z is up, and pan, tilt and roll turn left, up and clockwise. */
import { z } from 'zod';
import { hpbFromQuat, newQuat } from '../../../core/math/rotation.ts';
import {
  composeTransform,
  multiplyTransform,
  newTransform,
  rotationOf,
  TRANSLATION,
} from '../../../core/math/transform.ts';
import { MAX_CHANNEL_VALUE } from '../../../core/scene/itemTypes.ts';

const MAX_CHAIN = 64;
const MAX_TEXT = 200;
const NO_PIVOT = { position: [0, 0, 0], rotation: [0, 0, 0] };

/** Every field is optional, and a wrong one must not cost the rest of the sample. */
function maybe<Schema extends z.ZodType>(schema: Schema): z.ZodCatch<z.ZodOptional<Schema>> {
  return schema.optional().catch(undefined);
}

const number = z.number().min(-MAX_CHANNEL_VALUE).max(MAX_CHANNEL_VALUE);
const [zero, one] = [number.default(0), number.default(1)];
const positive = maybe(number.positive());
const whole = z.union([z.number(), z.bigint().transform(Number)]).pipe(z.int().min(0));
const text = maybe(z.string().transform((value) => value.slice(0, MAX_TEXT)));
const upTo = (most: number): z.ZodInt => z.int().min(0).max(most);
const fraction = maybe(z.number().min(0).max(1));
const product = maybe(z.object({ make: text, model: text }));

const linkSchema = z.object({
  translation: z.object({ x: zero, y: zero, z: zero }).prefault({}),
  rotation: z.object({ pan: zero, tilt: zero, roll: zero }).prefault({}),
  scale: z.object({ x: one, y: one, z: one }).prefault({}),
});

const timecodeSchema = z.object({
  hours: upTo(23),
  minutes: upTo(59),
  seconds: upTo(59),
  frames: upTo(119),
  frameRate: z.object({ num: whole, denom: whole }).refine(({ num, denom }) => num / denom >= 1 && num / denom <= 1000),
  dropFrame: maybe(z.boolean()),
});

export const sampleSchema = z.object({
  sourceId: text,
  sourceNumber: whole.default(1),
  /** Null when it is there but wrong. */
  transforms: z.array(z.unknown()).max(MAX_CHAIN).pipe(z.array(linkSchema)).nullish().catch(null),
  lens: maybe(
    z.object({
      pinholeFocalLength: positive,
      focusDistance: positive,
      fStop: positive,
      tStop: positive,
      encoders: maybe(z.object({ zoom: fraction, focus: fraction, iris: fraction })),
    }),
  ),
  timing: maybe(
    z.object({
      sampleTimestamp: maybe(z.object({ seconds: whole, nanoseconds: whole })),
      sequenceNumber: maybe(whole),
      timecode: maybe(timecodeSchema),
    }),
  ),
  tracker: maybe(z.object({ status: text, slate: text, recording: maybe(z.boolean()) })),
  static: maybe(
    z.object({
      camera: maybe(
        z.object({ activeSensorPhysicalDimensions: maybe(z.object({ width: positive, height: positive })) }),
      ),
      lens: maybe(z.object({ nominalFocalLength: positive })),
      tracker: product,
    }),
  ),
});
export type Sample = z.infer<typeof sampleSchema>;

/** The product of a chain, as `XYZ` and `HPB` in the stage's axes. Undefined if its scales carry it off the stage. */
export function poseOfChain(chain: readonly z.infer<typeof linkSchema>[]): number[] | undefined {
  const motions = chain.map(({ translation: t, rotation: r, scale: s }) => {
    return [t.x, t.z, t.y, 0 - r.pan, 0 - r.tilt, 0 - r.roll, s.x, s.z, s.y];
  });
  // A lone link keeps its angles as sent, whole turns included.
  if (motions.length === 1) return motions[0].slice(0, 6);
  const [world, link] = [newTransform(), newTransform()];
  for (const motion of motions) multiplyTransform(world, world, composeTransform(link, motion, NO_PIVOT));
  if (!world.every((value) => Math.abs(value) <= MAX_CHANNEL_VALUE)) return undefined;
  const pose = [...world.subarray(TRANSLATION), 0, 0, 0];
  hpbFromQuat(pose, 3, rotationOf(newQuat(), world));
  return pose.every(Number.isFinite) ? pose : undefined;
}
