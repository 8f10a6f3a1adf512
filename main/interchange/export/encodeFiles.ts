import { parse } from 'node:path';
import type { ExportedFileInfo } from '../../../core/commands/export.ts';
import { KEYED_EXTENSIONS, METRES_PER_UNIT, TIMED_EXTENSIONS } from '../../../core/export/options.ts';
import { takeStage } from '../../../core/take/takeStage.ts';
import { frameToSeconds } from '../../../core/time/frameRate.ts';
import { timecodeAfter, timecodeText } from '../../../core/time/timecode.ts';
import { openSnapshot } from '../../store/projectSnapshot.ts';
import type { ExportedFile, Exporter } from '../kit/exporter.ts';
import { sampleShot } from '../kit/shot.ts';
import { DifferenceFinder } from './differences.ts';
import { extensionOf } from './exporters.ts';
import { describeFile, planExport, type PlanRequest } from './plan.ts';
import { playedTakes } from './sources.ts';

export interface ExportOutput extends ExportedFile {
  info: ExportedFileInfo;
}

/** Samples and encodes every file of an export. It is long work, for a thread of its own. */
export async function encodeFiles(
  request: PlanRequest,
  write: Exporter['write'],
  progress: (done: number) => void,
): Promise<ExportOutput[]> {
  using snapshot = openSnapshot(request.project);
  const { project, chunks } = snapshot;
  const extension = extensionOf(request.path);
  const plan = planExport(project, request);
  const finder = new DifferenceFinder(project, chunks);
  const outputs: ExportOutput[] = [];
  for (const file of plan) {
    const { source, items, worldSpace, frameRate, first, step, count } = file;
    const stamped = playedTakes(project, source.choice).find((take) => take.timecode);
    const timecode = stamped?.timecode
      ? timecodeAfter(stamped.timecode, frameToSeconds(first, frameRate) - stamped.start)
      : undefined;
    const shot = sampleShot({
      timecode,
      name: source.name ?? parse(request.project).name,
      frameRate,
      frames: Array.from({ length: count }, (_, index) => first + index * step),
      metresPerUnit: METRES_PER_UNIT[request.options.units ?? 'm'],
      tolerance: request.options.reduce,
      target: request.options.preset,
      startAtZero: request.options.startAtZero,
      stage: takeStage(source.project, snapshot.source, source.choice),
      items,
      worldSpace,
      progress: (done) => progress((outputs.length + done) / plan.length),
    });
    const { data, notes } = await write(shot, extension);
    if (timecode) notes.push(`Frame ${first} has the timecode ${timecodeText(timecode)}.`);
    if (request.options.reduce && !KEYED_EXTENSIONS.includes(extension)) {
      notes.push('This format holds every frame, so no keys were left out.');
    }
    if (request.options.startAtZero && first !== 0 && !TIMED_EXTENSIONS.includes(extension)) {
      notes.push(`Only glTF can be started at zero, so this file starts at frame ${first}.`);
    }
    if (playedTakes(project, source.choice).length === 0) {
      notes.unshift("No take is chosen, so the file holds the items' own motion.");
    }
    outputs.push({ data, notes, info: { ...describeFile(file), ...(await finder.of(file)) } });
  }
  return outputs;
}
