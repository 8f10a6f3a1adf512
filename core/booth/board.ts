/** Control boards, as the settings and exported files hold them. */
import { z } from 'zod';
import type { DeviceReference } from '../devices/names.ts';
import { MAX_NAME_LENGTH } from '../syntax/args.ts';

export const MAX_BOARDS = 100;
export const MAX_CONTROLS = 500;
export const MAX_DEPTH = 8;
export const CONDITIONS = ['press', 'release', 'hold', 'long', 'double', 'chord', 'threshold', 'change'] as const;
export type Condition = (typeof CONDITIONS)[number];

/** `seconds` of each condition that uses it, when the control gives none. */
export const USUAL_SECONDS: Partial<Record<Condition, number>> = { hold: 0.4, long: 0.6, double: 0.3, change: 1 / 30 };

const name = z.string().trim().max(MAX_NAME_LENGTH);
const deviceNames = z.array(name).max(100).optional();
const share = z.number().min(0).max(1);
const seconds = z.number().min(0.01).max(60);

const controlFields = z.object({
  name,
  enabled: z.boolean(),
  /** Empty for the board's device. */
  device: name,
  /** Empty until one is chosen. */
  track: name,
  /** Which of a vector's three numbers, from 0. */
  component: z.int().min(0).max(2),
  condition: z.enum(CONDITIONS),
  /** `hold`: before it repeats. `long`: how long. `double`: the longest gap. `change`: the least time between runs. */
  seconds: seconds.nullable(),
  /** `hold`: the seconds between repeats. */
  repeat: seconds,
  /** `chord`: the other tracks that must be down. */
  chord: z.array(name.min(1)).max(8),
  /** `threshold`, in the track's units. Null is halfway from rest to the end of its range. */
  threshold: z.number().min(-1e9).max(1e9).nullable(),
  direction: z.enum(['above', 'below']),
  /** How far back it must come before it can fire again, as a share of full deflection. */
  hysteresis: share,
  /** As a parent: each firing opens or shuts its children. Otherwise they are open while it is held. */
  latch: z.boolean(),
  /** Command lines, run in order. The words `$value` and `$device` are replaced. */
  commands: z.array(z.string().max(10_000)).max(100),
  /** JavaScript, run after the commands. */
  script: z.string().max(100_000),
});

/** What the user sets on a control. */
export type ControlFields = z.infer<typeof controlFields>;
export const controlChangeSchema = controlFields.partial().strict();
export type ControlChange = z.infer<typeof controlChangeSchema>;

export function defaultFields(): ControlFields {
  return {
    name: '',
    enabled: true,
    device: '',
    track: '',
    component: 0,
    condition: 'press',
    seconds: null,
    repeat: 0.1,
    chord: [],
    threshold: null,
    direction: 'above',
    hysteresis: 0.25,
    latch: false,
    commands: [],
    script: '',
  };
}

const controlSchema = controlFields
  .partial()
  .extend({
    /** Unique within its board. */
    id: z.int().min(1).max(1e9),
    parent: z.int().nullable().default(null),
    deviceNames,
    /** It came from a file and could do harm, so it does nothing until the user confirms it. */
    unconfirmed: z.boolean().default(false),
  })

  .transform((given): Control => ({ ...defaultFields(), ...given }));

export interface Control extends ControlFields, Pick<DeviceReference, 'deviceNames'> {
  id: number;
  parent: number | null;
  unconfirmed: boolean;
}

export function secondsOf({ seconds, condition }: ControlFields): number {
  return seconds ?? USUAL_SECONDS[condition] ?? 0;
}

/** The tracks that a control reads, its own first. */
export function tracksOf({ track, condition, chord }: ControlFields): string[] {
  return condition === 'chord' ? [track, ...chord] : [track];
}

/** What the board's device does, as far as it can. */
const cueSchema = z.object({
  /** Seconds; 0 for none. */
  rumble: z.number().min(0).max(5).default(0),
  color: z.tuple([share, share, share]).nullable().default(null),
  led: z.boolean().nullable().default(null),
});
export type Cue = z.infer<typeof cueSchema>;

/** For when recording starts and stops. */
export const feedbackSchema = z.object({ start: cueSchema.prefault({}), stop: cueSchema.prefault({}) });
export type Feedback = z.infer<typeof feedbackSchema>;

/** Why the controls are no tree, if they are not. */
export function nestingFault(controls: readonly Control[]): string | undefined {
  const depths = new Map<number | null, number>([[null, 0]]);
  for (const { id, parent } of controls) {
    const above = depths.get(parent);
    if (depths.has(id)) return `two controls have the id ${id}`;
    if (above === undefined) return `control ${id} does not come after its parent`;
    if (above >= MAX_DEPTH) return `controls nest at most ${MAX_DEPTH} deep`;
    depths.set(id, above + 1);
  }
  return undefined;
}

export const boardSchema = z.object({
  name: name.min(1),
  enabled: z.boolean().default(true),
  device: name.default(''),
  deviceNames,
  feedback: feedbackSchema.prefault({}),
  /** In the order shown: each control is followed by its descendants. */
  controls: z
    .array(controlSchema)
    .max(MAX_CONTROLS)
    .superRefine((controls, context) => {
      const fault = nestingFault(controls);
      if (fault) context.addIssue(fault);
    })
    .default(() => []),
});

export interface Board extends DeviceReference {
  name: string;
  enabled: boolean;
  device: string;
  feedback: Feedback;
  controls: Control[];
}

export interface ControlInfo extends Control {
  /** How many controls it is nested in. */
  depth: number;
  /** Times since the studio started. */
  fired: number;
  /** Why its last run failed. */
  error: string | null;
  /** Whether it lets its children fire now. */
  open: boolean;
  /** Why it cannot fire, such as a track that its device lacks. */
  problem: string | null;
  /** A sentence for each control that the same gesture fires, and each graph that reads its track. */
  conflicts: string[];
}

export interface BoardInfo extends Board {
  controls: ControlInfo[];
}

export interface ReadyBoardInfo {
  name: string;
  description: string;
  device: string;
}
