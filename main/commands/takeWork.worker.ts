import { heldChunks } from '../../core/take/chunkSource.ts';
import { workerMain } from '../base/jobs.ts';
import { unpackChunks, type PackedChunks } from '../store/packedChunks.ts';
import { doTakeWork, type TakeWork } from '../studio/takeWork.ts';

export interface TakeWorkRequest {
  work: TakeWork;
  chunks: PackedChunks[];
}

await workerMain(({ work, chunks }: TakeWorkRequest, progress) =>
  doTakeWork(work, heldChunks(chunks.flatMap((page) => [...unpackChunks(page)])), progress),
);
