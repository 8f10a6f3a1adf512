/** Work on all the samples of a take. Orders and results are plain data, so that another thread can do it. */
import { UserError } from '../../core/base/errors.ts';
import type { Project, Take } from '../../core/project/project.ts';
import { layoutOf } from '../../core/project/traits.ts';
import type { Key } from '../../core/scene/keys.ts';
import { bakeKeys, reduceBaked } from '../../core/take/bake.ts';
import type { ChunkSource } from '../../core/take/chunkSource.ts';
import { applyEdit, type CurveEdit } from '../../core/take/edit.ts';
import { withCatchUps } from '../../core/take/fill.ts';
import type { Tolerance } from '../../core/take/reduce.ts';
import type { Motion } from '../../core/take/reshape.ts';
import { readRecording } from '../../core/take/takeReader.ts';
import { asRecording } from './derivedTakes.ts';

export interface TakeOrders {
  edit: CurveEdit;
  /** A fill whose spans are marked gaps, and may grow by what caught up after them. */
  fillMarked: Extract<CurveEdit, { kind: 'fill' }>;
  bake: Tolerance;
}

/** `step` is the edit as it was carried out. */
type Edited = ReturnType<typeof asRecording> & { step: CurveEdit };

export interface TakeResults {
  edit: Edited;
  fillMarked: Edited;
  bake: [channel: string, keys: Key[]][];
}

export interface TakeWork<Kind extends keyof TakeOrders = keyof TakeOrders> {
  kind: Kind;
  order: TakeOrders[Kind];
  project: Project;
  take: Take & { recording: number };
}

type Progress = (done: number) => void;

function motionOf({ project, take }: TakeWork, source: ChunkSource, progress: Progress): Motion {
  const { inputs, channels } = layoutOf(project, project.traits[take.trait]);
  const samples = readRecording(source, take.recording, channels.length);
  if (samples.count === 0) throw new UserError(`The samples of take ${take.number} cannot be read.`);
  return { samples, inputs, progress };
}

function edited(motion: Motion, step: CurveEdit): Edited {
  return { ...asRecording(applyEdit(motion, step)), step };
}

const WORKS: {
  [Kind in keyof TakeOrders]: (work: TakeWork<Kind>, source: ChunkSource, progress: Progress) => TakeResults[Kind];
} = {
  edit: (work, source, progress) => edited(motionOf(work, source, progress), work.order),
  fillMarked(work, source, progress) {
    const motion = motionOf(work, source, progress);
    return edited(motion, { ...work.order, spans: withCatchUps(motion, work.order.spans) });
  },
  bake({ order, project, take }, source, progress) {
    const keys = bakeKeys(project, source, take);
    progress(0.5);
    return [...reduceBaked(keys, order)];
  },
};

export function doTakeWork<Kind extends keyof TakeOrders>(
  work: TakeWork<Kind>,
  source: ChunkSource,
  progress: Progress = () => {},
): TakeResults[Kind] {
  return WORKS[work.kind](work, source, progress);
}
