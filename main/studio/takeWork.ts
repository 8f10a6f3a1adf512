/** Work on all the samples of a take. Orders and results are plain data, so that another thread can do it. */
import { UserError } from '../../core/base/errors.ts';
import type { Project, Take } from '../../core/project/project.ts';
import { layoutOf } from '../../core/project/traits.ts';
import type { Key } from '../../core/scene/keys.ts';
import { bakeKeys, reduceBaked } from '../../core/take/bake.ts';
import type { ChunkSource } from '../../core/take/chunkSource.ts';
import { applyEdit, type CurveEdit } from '../../core/take/edit.ts';
import type { Tolerance } from '../../core/take/reduce.ts';
import { readRecording } from '../../core/take/takeReader.ts';
import { asRecording } from './derivedTakes.ts';

export interface TakeOrders {
  edit: CurveEdit;
  bake: Tolerance;
}

export interface TakeResults {
  edit: ReturnType<typeof asRecording>;
  bake: [channel: string, keys: Key[]][];
}

export interface TakeWork<Kind extends keyof TakeOrders = keyof TakeOrders> {
  kind: Kind;
  order: TakeOrders[Kind];
  project: Project;
  take: Take & { recording: number };
}

type Progress = (done: number) => void;

const WORKS: {
  [Kind in keyof TakeOrders]: (work: TakeWork<Kind>, source: ChunkSource, progress: Progress) => TakeResults[Kind];
} = {
  edit({ order, project, take }, source, progress) {
    const { inputs, channels } = layoutOf(project, project.traits[take.trait]);
    const samples = readRecording(source, take.recording, channels.length);
    if (samples.count === 0) throw new UserError(`The samples of take ${take.number} cannot be read.`);
    return asRecording(applyEdit({ samples, inputs, progress }, order));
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
