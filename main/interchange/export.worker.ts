import { parse } from 'node:path';
import { UserError } from '../../core/errors.ts';
import { hasData } from '../../core/project/traits.ts';
import { chosenTakes, takeStage } from '../../core/take/takeStage.ts';
import { workerMain } from '../jobs.ts';
import { writeWithPlugin, type ExporterSource } from '../plugins/exporter.ts';
import { openSnapshot } from '../store/projectSnapshot.ts';
import { exporters, extensionOf, formatFor } from './exporters.ts';
import { itemsToExport, withAncestors } from './exportItems.ts';
import { sampleShot } from './shot.ts';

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

await workerMain(async (request: ExportRequest & { plugin?: ExporterSource }, progress): Promise<ExportOutput> => {
  using snapshot = openSnapshot(request.project);
  const { project, chunks } = snapshot;
  const { firstFrame, lastFrame } = project.scene;
  const length = lastFrame - firstFrame + 1;
  if (length > MAX_FRAMES)
    throw new UserError(`The range has ${length} frames, and an export takes at most ${MAX_FRAMES}.`);
  const single = Boolean(request.plugin ?? formatFor(request.path, exporters).single);
  const items = itemsToExport(project, request.item === undefined ? [] : [request.item], single);
  const shot = sampleShot({
    name: parse(request.project).name,
    frameRate: project.scene.frameRate,
    frames: Array.from({ length }, (_, index) => firstFrame + index),
    metresPerUnit: 1,
    stage: takeStage(project, chunks),
    items: single ? items : withAncestors(project, items),
    worldSpace: single,
    progress,
  });
  const extension = extensionOf(request.path);
  const { data, notes } = await (request.plugin
    ? writeWithPlugin(request.plugin, shot, extension)
    : formatFor(request.path, exporters).write(shot, extension));
  if (!Object.values(project.traits).map(chosenTakes(project)).some(hasData)) {
    notes.unshift("No take is chosen, so the file holds the items' own motion.");
  }
  return { data, notes, frames: length };
});
