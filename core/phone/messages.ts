/** The JSON that passes between a phone and the studio. A binary message, to the phone only, is a JPEG. */
import { z } from 'zod';
import { FOCAL_LENGTHS, FOCUS_DISTANCES } from './link.ts';

const within = ({ min, max }: { min: number; max: number }): z.ZodNumber => z.number().min(min).max(max);
const metres = within({ min: -1e5, max: 1e5 });
const part = z.number();

/** The pose is in the stage's axes. */
const sample = z.strictObject({
  type: z.literal('sample'),
  /** Seconds on the phone's clock. */
  time: within({ min: 0, max: 1e10 }),
  source: z.enum(['webxr', 'orientation']),
  position: z.tuple([metres, metres, metres]),
  turn: z.tuple([part, part, part, part]).refine((turn) => Math.abs(Math.hypot(...turn) - 1) < 0.01),
  focalLength: within(FOCAL_LENGTHS),
  focusDistance: within(FOCUS_DISTANCES),
});

const { time, source, position, turn, focalLength, focusDistance } = sample.shape;
/** A sample without its names, so that more fit in a message. */
const row = z.tuple([time, source, position, turn, focalLength, focusDistance]);

/** By the number of stars. */
export const RATINGS = ['rate 0', 'rate 1', 'rate 2', 'rate 3', 'rate 4', 'rate 5'] as const;

const phoneMessage = z.discriminatedUnion('type', [
  /** `page` is new with each loading of the page, as its clock is. Given it, samples are acknowledged and never repeated. */
  z.strictObject({ type: z.literal('hello'), key: z.string().max(100), page: z.string().max(100).optional() }),
  sample,
  /** Oldest first. */
  z.strictObject({ type: z.literal('samples'), rows: z.array(row) }),
  z.strictObject({ type: z.literal('sensors'), problem: z.enum(['denied', 'absent', 'lost']) }),
  z.strictObject({ type: z.literal('transport'), action: z.enum(['record', 'play', 'previous', 'next', ...RATINGS]) }),
  /** The last picture is on the screen. */
  z.strictObject({ type: z.literal('shown') }),
  z.strictObject({ type: z.literal('alive') }),
]);

export type PhoneSample = z.infer<typeof sample>;
export type SampleRow = z.infer<typeof row>;
export type PhoneMessage = z.infer<typeof phoneMessage>;
export type TransportAction = Extract<PhoneMessage, { type: 'transport' }>['action'];

export interface PhoneSlate {
  /** Of the take being recorded, or else of the next. */
  slate: string;
  /** The chosen take or mix, if any. */
  chosen: string | null;
  /** Null unless one whole take is chosen. */
  stars: number | null;
}

export interface PhoneState extends PhoneSlate {
  type: 'state';
  name: string;
  recording: boolean;
  playing: boolean;
  startsIn: number | null;
  frame: number;
  /** Why there is no picture. */
  blind: string | null;
  /** What a recording would lack. */
  warning: string | null;
}

export type StudioMessage =
  /** `last` lets a page that was reloaded carry on from where it was. `heard` is null if no sample of this page came. */
  | { type: 'welcome'; last: PhoneSample | null; heard: number | null }
  /** The time of the page's last sample that has come. */
  | { type: 'heard'; time: number }
  | PhoneState
  | { type: 'notice'; text: string };

/** Undefined for anything else than a valid message. */
export function parsePhoneMessage(text: string): PhoneMessage | undefined {
  try {
    return phoneMessage.safeParse(JSON.parse(text)).data;
  } catch {
    return undefined;
  }
}
