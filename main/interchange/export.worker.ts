import { UserError } from '../../core/errors.ts';
import { findItem } from '../../core/project/build.ts';
import { hasData } from '../../core/project/traits.ts';
import { chosenTakes, takeStage } from '../../core/take/takeStage.ts';
import { workerMain } from '../jobs.ts';
import { openSnapshot } from '../store/projectSnapshot.ts';
import { exporterFor } from './exporters.ts';

export interface ExportRequest {
  project: string;
  path: string;
  item?: string;
}

export interface ExportOutput {
  data: string | Uint8Array;
  frames: number;
  notes: string[];
}

/** Over nine hours at 60 fps. */
const MAX_FRAMES = 2_000_000;

await workerMain((request: ExportRequest, progress): ExportOutput => {
  using snapshot = openSnapshot(request.project);
  const { project, chunks } = snapshot;
  const { firstFrame, lastFrame } = project.scene;
  const length = lastFrame - firstFrame + 1;
  if (length > MAX_FRAMES)
    throw new UserError(`The range has ${length} frames, and an export takes at most ${MAX_FRAMES}.`);
  const { data, notes } = exporterFor(request.path).write({
    project,
    stage: takeStage(project, chunks),
    item: request.item === undefined ? undefined : findItem(project, request.item),
    frames: Array.from({ length }, (_, index) => firstFrame + index),
    progress,
  });
  if (!Object.values(project.traits).map(chosenTakes(project)).some(hasData)) {
    notes.unshift("No take is chosen, so the file holds the items' own motion.");
  }
  return { data, notes, frames: length };
});
